"""Exact truncated power series, as lists of coefficients or FLINT polynomials.

FLINT's own series types truncate at the global `flint.ctx.cap`, so nothing here uses them.
"""
