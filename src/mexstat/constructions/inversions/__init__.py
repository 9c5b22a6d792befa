"""Inversion sequences: words whose letter at position i is one of 0..i-1."""
