"""The problem as both engines see it: indices and integers, no names and no units."""

from collections.abc import Sequence
from dataclasses import dataclass

from lrp2e_ref.model.metric import Metric

UNLIMITED = 2**60
MAX_TOTAL_COST = 2**52
MAX_TOTAL_LOAD = 2**40

# Positions in `Problem.levels`. The levels keep the paper's names: goods travel the first, then the second.
SECOND = 0
FIRST = 1


@dataclass(frozen=True)
class Depot:
    """A satellite on the second level, a platform on the first."""

    capacity: int = UNLIMITED
    opening_cost: int = 0
    handling_cost: int = 0
    required: bool = False
    """Paid for and counted as open even without routes."""


@dataclass(frozen=True)
class Fleet:
    capacity: int
    fixed_cost: int = 0
    rate: int = 1
    """Cost of one unit of distance."""
    max_vehicles: int = UNLIMITED
    max_length: int = UNLIMITED
    shift_length: int = UNLIMITED
    """The duration limit as a distance: what a vehicle could drive if it never stopped."""
    stop_length: int = 0
    """The distance that each stop takes off `shift_length`."""
    multiple_visits: bool = False
    """A stop gets out-and-back full loads until the rest fits one vehicle. First level only."""


@dataclass(frozen=True)
class Level:
    """One echelon. Its metric numbers the stops from 0 and the depots after them."""

    stop_count: int
    depots: Sequence[Depot]
    fleet: Fleet
    metric: Metric
    max_open: int = UNLIMITED

    def node(self, depot: int) -> int:
        return self.stop_count + depot


@dataclass(frozen=True)
class Problem:
    """Customers' demands and one or two levels; the second level's depots are the first level's stops.

    All numbers are zero or more, and there is at least one customer and one depot a level. So that no sum
    leaves 64 bits, the demands total at most `MAX_TOTAL_LOAD`, `worst_cost()` is at most `MAX_TOTAL_COST`,
    and `stop_length` is at most `MAX_DISTANCE`.
    """

    demands: Sequence[int]
    levels: Sequence[Level]

    def most_vehicles(self, level: Level) -> int:
        """More vehicles than any plan has on this level."""
        full_loads = sum(self.demands) // level.fleet.capacity if level.fleet.multiple_visits else 0
        return level.stop_count + full_loads

    def worst_cost(self) -> int:
        """A cost that no plan exceeds: every site open, a vehicle per stop, every leg the longest."""
        total = 0
        for level in self.levels:
            round_trip = level.fleet.fixed_cost + 2 * level.fleet.rate * level.metric.longest()
            total += self.most_vehicles(level) * round_trip
            total += sum(depot.opening_cost for depot in level.depots)
            total += sum(self.demands) * max(depot.handling_cost for depot in level.depots)
        return total
