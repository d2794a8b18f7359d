"""Exact arithmetic on the user's decimals, for choosing the engines' integer units."""

import math
from collections.abc import Iterable
from fractions import Fraction

from lrp2e._check.amounts import tidy


def decimal(value: float) -> Fraction:
    """The number as it was typed: 0.1 is one tenth, and so is 0.10000000000000002."""
    return Fraction(repr(tidy(float(value))))


def common_unit(values: Iterable[Fraction]) -> Fraction:
    """The largest number of which every value is a whole multiple; 1 if all are zero."""
    numbers = list(values)
    numerator = math.gcd(*(number.numerator for number in numbers))
    return Fraction(numerator or 1, math.lcm(*(number.denominator for number in numbers)))


def power_of_ten_from(least: Fraction) -> Fraction:
    """The smallest power of ten that is `least` or more."""
    power = Fraction(10) ** (len(str(least.numerator)) - len(str(least.denominator)))
    return power if power >= least else 10 * power
