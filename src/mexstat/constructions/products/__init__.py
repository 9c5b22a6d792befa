"""Multisets, sets and labelled sets: a product with one factor for each weight."""
