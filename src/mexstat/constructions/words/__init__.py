"""Sequences, labelled sequences and trees: words of pieces."""
