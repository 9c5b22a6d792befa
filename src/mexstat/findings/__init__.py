"""The formulas and patterns that users get, as plain data."""
