"""Two structures that are built step by step."""

from mexstat import Step, Structure, WalkOf


def motzkin_steps(state, room):
    height, rising = state
    yield Step((height + 1, True), label="U")
    yield Step((height, False), label="F")
    if height:
        yield Step((height - 1, False), weights=(height,) if rising else (), label="D")


motzkin = Structure(
    "motzkin", construction=WalkOf((0, False), motzkin_steps, ends=lambda state: state[0] == 0)
)


def smooth_steps(last, room):
    """Words in the letters 1 to 4 whose neighbours differ by at most 1."""
    for letter in range(1, 5):
        if last is None or abs(letter - last) <= 1:
            yield Step(letter, weights=(letter,), label=letter)


smooth = Structure("smooth-words", construction=WalkOf(None, smooth_steps))

if __name__ == "__main__":
    print(motzkin.sequence(12, mex=3))
    print(smooth.generating_function(mex=3).format("pari"))
