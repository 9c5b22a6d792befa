"""Decimal digits certified by Arb's ball arithmetic."""

import threading
from collections.abc import Callable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_UP, Context, Decimal

import flint
from flint import acb, arb, fmpz, fmpz_poly

# Arb's precision is global in python-flint. We change it for one computation at a time and put it
# back; a change by another thread can widen a ball, but never makes it wrong.
_PRECISION_LOCK = threading.RLock()
_GUARD_DIGITS = 15


def rounded_digits(compute: Callable[[], Sequence[arb]], digits: int) -> list[str]:
    """Round the positive reals that `compute` encloses to `digits` significant digits."""
    bits, attempt = int((digits + _GUARD_DIGITS) * 3.33), 0
    while True:
        with _PRECISION_LOCK, flint.ctx.workprec(bits):
            balls = compute()
            ends = [_rounded_ends(ball, digits) for ball in balls if ball.is_finite()]
        # A ball that stays across a tie however small it gets rounds up, as the tie itself would.
        tight = attempt >= 2 and all(ball.rel_accuracy_bits() > 8 * digits + 60 for ball in balls)
        if len(ends) == len(balls) and (tight or all(low == high for low, high in ends)):
            return [high for _, high in ends]
        bits, attempt = 2 * bits, attempt + 1


def refine_until(compute: Callable[[], arb], most_bits: int = 2**14) -> int | None:
    """Return the sign of the number that `compute` encloses, or None if it may be 0."""
    bits = 64
    while bits <= most_bits:
        with _PRECISION_LOCK, flint.ctx.workprec(bits):
            if (ball := compute()) > 0 or ball < 0:
                return 1 if ball > 0 else -1
        bits *= 4
    return None


def _rounded_ends(ball: arb, digits: int) -> tuple[str, str]:
    middle, radius, exponent = ball.mid_rad_10exp(3 * digits + 2 * _GUARD_DIGITS)
    context = Context(prec=digits, rounding=ROUND_HALF_UP, Emax=MAX_EMAX, Emin=MIN_EMIN)

    def rounded(scaled: fmpz) -> str:
        value = context.create_decimal(Decimal(f"{scaled}{'0' * digits}e{exponent - digits}"))
        return f"{value:f}" if -30 < value.adjusted() < digits else f"{value:e}"

    return rounded(middle - radius), rounded(middle + radius)


def complex_roots(poly: fmpz_poly) -> list[acb]:
    """Return an interval enclosure of each distinct complex root."""
    found: list[tuple[acb, int]] = poly.complex_roots()  # type: ignore[assignment]  # Wrong stub.
    return [root for root, _ in found]


def least_positive_root(poly: fmpz_poly) -> arb:
    """Enclose the least positive root, or return NaN if more precision is needed.

    FLINT proves which roots are real by giving them an imaginary part of exactly 0.
    """
    roots = [root.real for root in complex_roots(poly) if root.imag.is_zero()]
    if not all(root > 0 or root < 0 for root in roots):
        return arb.nan()
    return min((root for root in roots if root > 0), key=lambda root: root.mid())
