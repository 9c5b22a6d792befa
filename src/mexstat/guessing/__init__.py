"""Recurrences, products and congruences that are suggested by first terms."""
