"""Symbolic expressions: holding, expanding, printing and guessing.

FLINT does the algebra and SymPy only presents it. SymPy takes a second to import, so nothing that
`import mexstat` loads may import it.
"""
