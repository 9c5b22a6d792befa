"""Comparing counts with a file, with the OEIS or with a series."""
