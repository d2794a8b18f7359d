"""Numbers as people read them."""

import math


def number(value: float | None, decimals: int = 2) -> str:
    """`1,234.50`; whole numbers have no decimals, and small ones keep three significant digits."""
    if value is None:
        return "\N{EN DASH}"
    if not math.isfinite(value):
        return "\N{INFINITY}"
    if value == round(value):
        return f"{round(value):,}"
    if abs(value) < 0.1:
        return f"{value:.3g}"
    return f"{value:,.{decimals}f}"


def percent(share: float | None, decimals: int = 0) -> str:
    return number(None) if share is None or not math.isfinite(share) else f"{share:.{decimals}%}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
