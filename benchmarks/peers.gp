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
