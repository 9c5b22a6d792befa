\\ The method of arXiv:2605.29936 in PARI/GP: Theorem 2.1 on the paper's series G_T, and
\\ Corollary 7.1 for set partitions. Series that do not depend on T are computed once, and a table
\\ stops at the last mex that can occur. Each function returns the columns asked for.

theorem(G, m) = my(s = 0); forsubset(m - 1, S, s += (-1)^#S * G(concat(Vec(S), m))); s;
counts(s, N) = vector(N + 1, n, polcoef(s, n - 1));

compositions(N, mexes) =
{
  my(G = T -> (1 - x) / (1 - 2*x + (1 - x) * vecsum([x^t | t <- T])) + O(x^(N + 1)));
  [counts(theorem(G, m), N) | m <- mexes];
}

catalan(N) = (1 - sqrt(1 - 4*x + O(x^(N + 2)))) / (2*x);

dyckpaths(N, mexes) =
{
  my(C = catalan(N));
  my(G = T -> my(f = C); forstep(h = vecmax(T), 1, -1, f = 1 / (1 + x * !!setsearch(T, h) - x*f)); f);
  [counts(theorem(G, m), N) | m <- mexes];
}

planetrees(N, mexes) =
{
  my(G = T -> 1 + serreverse(x / (1/(1 - x) - vecsum([x^t | t <- T])) + O(x^(N + 1))));
  [counts(theorem(G, m), N) | m <- mexes];
}

setpartitions(N, mexes) =
{
  my(o = O(x^(N + 1)), blocks = exp(x + o) - 1);
  my(series = m -> exp(blocks - x^m/m!) * prod(k = 1, m - 1, 1 - exp(-x^k/k! + o)));
  [counts(serlaplace(series(m)), N) | m <- mexes];
}

\\ Two steps beyond the paper, to show how much of the gap they close.

\\ All sets T that agree from some level down share that part of the continued fraction.
sharedlevels(f, h) = if(h, sharedlevels(1/(1 - x*f), h - 1) - sharedlevels(1/(1 + x - x*f), h - 1), f);
dyckpathsshared(N, mexes) =
  my(f = 1/(1 + x - x*catalan(N))); [counts(sharedlevels(f, m - 1), N) | m <- mexes];

\\ One running product serves every mex.
setpartitionsshared(N, mexes) =
{
  my(o = O(x^(N + 1)), F = exp(exp(x + o) - 1), column);
  vector(#mexes, m, column = F * exp(-x^m/m! + o); F -= column; counts(serlaplace(column), N));
}

\\ Prints the milliseconds of processor time, every count, and an empty line.
report(method, N, mexes) =
{
  my(began = getabstime(), columns = method(N, mexes));
  print(getabstime() - began);
  foreach(columns, column, foreach(column, count, print(count)));
  print();
}

\\ mexstat's own sweeps, for the ratio that the engineering alone gives.

\\ From the lists of counts with the weights 1..m present, for m = 0, 1, ...
bymex(having, mexes) = vector(#mexes, m, having[m] - if (m < #having, having[m + 1]));

\\ tops[k, c] counts the tops of trees with k vertices on the level, and least + c - 1 in all.
dyckpathssweep(N, mexes) =
{
  my(least = 1, tops = matid(N), root = truncate((1 - sqrt(1 - 4*x + O(x^(N + 1)))) / 2),
     having = List([vector(N + 1, n, binomial(2*n - 2, n - 1) / n)]),
     ways = matrix(N, N, j, k, if (j + k <= N + 1, binomial(k + j - 1, j) - binomial(j - 1, k - 1))));
  forstep (width = N, 1, -2,
    my(hung = matrix(width, width), plain = 0, rooted = 0, ended = vector(width, c, vecsum(tops[1..c, c])));
    forstep (left = 1, width, 16,
      my(right = min(left + 15, width), block = ways[1..width - left + 1, 1..right] * tops[1..right, left..right]);
      for (c = left, right, hung[, c] = Col(block[, c - left + 1], width)));
    \\ Horner's rule, with root^2 = root - x.
    forstep (j = width, 1, -1,
      my(carried = plain + rooted + Polrev(hung[j, 1..width - j + 1])); plain = -x * rooted; rooted = carried);
    listput(having, concat(vector(least), ended + Vecrev(truncate(plain + rooted * root + O(x^width)), width)));
    tops = matrix(width - 1, width - 1, j, c, if (j <= c + 1, hung[j, c - j + 2]));
    least += 2);
  bymex(having, mexes);
}

\\ words[t + 1] is a polynomial in the blanks, for the words that weigh t with each blank at w.
compositionssweep(N, mexes) =
{
  my(words = vector(N + 1, t, x^(t - 1)), having = List([vector(N + 1, n, 2^max(n - 2, 0))]), least = 0);
  for (w = 1, #mexes - 1,
    my(rows = matrix(N + 1, (N - least) \ (w + 1) + 1), total = vector(N + 1));
    for (t = least, N,
      my(filled = Vecrev(subst(words[t + 1], x, x + 1) - words[t + 1]));
      for (k = 0, min(min(#filled, #rows) - 1, N - t), rows[t + k + 1, k + 1] = filled[k + 1]));
    least += w;
    words = vector(N + 1, t, Polrev(rows[t, ]));
    forstep (k = (N - least) \ (w + 1), 0, -1,
      my(first = least + (w + 1) * k + 1, tail = Ser(total[first..N + 1], x, N + 2 - first) / (1 - x));
      total = concat(vector(first - 1), Vecrev(truncate(tail), N + 2 - first) + rows[first..N + 1, k + 1]~));
    listput(having, total));
  bymex(having, mexes);
}
