"""Random draws that are the same on every platform and in every library version."""

import random


class Draws:
    """Built on `random.random` and plain arithmetic alone.

    Python promises a fixed sequence for that one method. Its other methods, NumPy's distributions and a
    platform's `log` and `cos` carry no such promise.
    """

    def __init__(self, seed: int) -> None:
        self._unit = random.Random(seed).random

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._unit()

    def below(self, count: int) -> int:
        return int(count * self._unit())

    def near(self, centre: float, spread: float) -> float:
        """A bell-shaped draw whose standard deviation is `spread`, never more than three spreads away."""
        return centre + 2 * spread * (self._unit() + self._unit() + self._unit() - 1.5)
