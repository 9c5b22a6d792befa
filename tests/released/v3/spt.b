# The sum of spt over partitions (by part), computed by mexstat.
0 0
1 1
2 3
3 5
4 10
5 14
6 26
7 35
8 57
9 80
10 119
11 161
12 238
13 315
14 440
15 589
