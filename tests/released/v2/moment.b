# The sum of mex over motzkin-paths (by peak-height) without weights even, computed by mexstat.
0 1
1 1
2 3
3 6
4 12
5 26
6 58
7 133
8 314
9 758
10 1860
11 4624
12 11620
