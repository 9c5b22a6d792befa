\\ Unordered trees by their numbers of children: Newton's iteration on integer polynomials.

low(p, n) = p % x^n;
inverse(p, n) = {
  if(n == 1, return(Pol(1)));
  my(k = (n + 1) \ 2, r = inverse(low(p, k), k));
  r - x^k * low(r * (low(low(p, n) * r, n) \ x^k), n - k);
}
at(p, d, n) = subst(low(p, (n + d - 1) \ d), x, x^d);

\\ The series T to n terms with no number of children in S, and its multisets M.
avoiding(S, n) = {
  if(n == 1, return([Pol(0), Pol(1)]));
  my(k = (n + 1) \ 2, [T, M] = avoiding(S, k), slope = vector(n), h = vector(vecmax(S) + 1), F, J, step);
  for(d = 1, n - 1, my(c = d * polcoef(T, d)); if(c, forstep(m = d, n - 1, d, slope[m] += c)));
  step = low((low(Polrev(slope) * M, n - 1) - M') \ x^(k - 1) * inverse(M, k), n - k);
  M += x^k * low(M * Polrev(vector(n - k, i, polcoef(step, i - 1) / (k + i - 1))), n - k);
  h[1] = Pol(1);
  for(w = 1, #h - 1, h[w + 1] = sum(d = 1, w, low(at(T, d, n) * h[w + 1 - d], n)) / w);
  F = x * (M - sum(i = 1, #S, h[S[i] + 1]));
  J = x * (M - sum(i = 1, #S, h[S[i]]));
  step = low(low(F - T, n) \ x^k * inverse(1 - J, k), n - k);
  [T + x^k * step, M + x^k * low(M * step, n - k)];
}

bymex(m, n) = {
  my(g = 0);
  forsubset(m - 1, s, g += (-1)^#s * avoiding(concat(Vec(s), m), n + 1)[1]);
  print(gettime());
  for(i = 0, n, print(polcoef(g, i)));
}
