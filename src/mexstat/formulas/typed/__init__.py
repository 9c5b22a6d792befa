"""Series that a user types: their grammar, their meaning, and their coefficients."""
