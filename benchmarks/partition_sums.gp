\\ Sums over partitions modulo q, to size n, each by the quickest series that we know of.

euler(step, n, q) = Mod(1, q) * subst(eta(x + O(x^(n \ step + 1))), x, x^step) + O(x^(n + 1));

\\ Andrews and Newman: (-x; x)^2.
partitionsmex(n, q) = sqr(euler(2, n, q) / euler(1, n, q));

\\ (-x; x) times Ramanujan's sigma, by the double sum of Andrews, Dyson and Hickerson.
distinctpartitionsmex(n, q) =
{
  my(terms = vector(n + 1));
  for(k = 0, sqrtint(2 * n),
    for(j = -k, k,
      my(low = k * (3 * k + 1) / 2 - j^2, high = low + 2 * k + 1, sign = (-1)^(k + j));
      if(low <= n, terms[low + 1] += sign);
      if(high <= n, terms[high + 1] -= sign)));
  Ser(Mod(1, q) * terms) * euler(2, n, q) / euler(1, n, q);
}

\\ A share 2 x^k / (1 + x^k) of the overpartitions has a part k.
overpartitionsmex(n, q) =
{
  my(one = Mod(1, q) + O(x^(n + 1)), total = one);
  forstep(k = sqrtint(2 * n), 1, -1, total = one + 2 * x^k * total / (1 + x^k));
  total * euler(2, n, q) / sqr(euler(1, n, q));
}

\\ Chern, arXiv:1905.06304.
partitionsmaex(n, q) =
{
  my(total = O(x^(n + 1)), divisors = Ser(Mod(1, q) * vector(n + 1, k, if(k > 1, numdiv(k - 1)))));
  forstep(k = sqrtint(n), 1, -1, total = (total + Mod(-1, q)^k * x^(k^2)) / (1 - x^(2 * k - 1)));
  (total + divisors) / euler(1, n, q);
}

\\ The milliseconds, then a residue on each line, then a blank line.
timed(series, n, q) =
{
  my(began = getabstime(), found = series(n, q));
  print(getabstime() - began);
  for(k = 0, n, print(lift(polcoef(found, k))));
  print();
}
