"""Generating functions, closed forms, recurrences and asymptotics.

FLINT does the algebra and SymPy only presents it. SymPy takes a second to import, so nothing that
`import mexstat` loads may import it: only `problem` and `results` are loaded then.
"""
