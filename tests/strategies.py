from hypothesis import strategies as st

starts, steps = st.integers(0, 4), st.integers(1, 3)


@st.composite
def conditions(draw, largest=7):
    rules = draw(st.dictionaries(st.integers(0, largest), st.booleans(), max_size=5))
    return [sorted(w for w in rules if rules[w] is wanted) for wanted in (True, False)]
