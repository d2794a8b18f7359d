"""Sums and comparisons that treat the user's numbers as the decimals they were typed as."""

import math
from collections.abc import Iterable

# Both are relative. Loads get room for binary rounding only; lengths also carry that of square roots.
LOAD_TOLERANCE = 1e-13
LENGTH_TOLERANCE = 1e-9


def tidy(value: float) -> float:
    """Drop binary noise: a float holds 15 decimal digits faithfully."""
    return value if value % 1 == 0 else float(f"{value:.15g}")


def total(values: Iterable[float]) -> float:
    """A sum in which 0.1 + 0.1 + 0.1 is 0.3."""
    return tidy(math.fsum(values))


def excess(value: float, limit: float | None, tolerance: float = LOAD_TOLERANCE) -> float:
    """How far `value` lies above `limit`; zero if it does not, or if there is no limit."""
    if limit is None or value <= limit * (1 + tolerance):
        return 0.0
    # The difference has no more decimals than its terms, though subtraction leaves noise below them.
    return round(value - limit, 14 - math.floor(math.log10(value)))
