"""Reading a typed series into a SymPy tree, by a grammar."""
