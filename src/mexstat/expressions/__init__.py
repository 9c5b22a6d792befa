"""SymPy trees as the syntax of formulas: building, evaluating and expanding them.

FLINT does the algebra. SymPy takes a second to import, so nothing that `import mexstat` loads may
import it.
"""
