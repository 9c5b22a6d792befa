# The number of permutations (by cycle-length) with mex 2, computed by mexstat.
3 1
4 9
5 51
6 275
7 1905
8 15477
9 139321
10 1391049
11 15302475
12 183652535
