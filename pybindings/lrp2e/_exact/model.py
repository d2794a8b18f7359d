"""The whole two-echelon model, and the way from its solutions back to plans."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from lrp2e._check.amounts import decimal, excess
from lrp2e._exact.arcs import Arcs, Trip, add_arcs
from lrp2e._exact.choice import Choice, add_choice
from lrp2e._exact.grid import Grid
from lrp2e._exact.level import Level
from lrp2e._exact.loads import add_satellite_loads, add_supply, least_platform_handling
from lrp2e._exact.program import Builder, Indices
from lrp2e._exact.sites import Sites, add_sites
from lrp2e._exact.tours import Tours
from lrp2e._model.solution import Route, Solution


class Model:
    """Every plan made of the given tours is a solution of the model, at its own cost.

    A level whose tours are None may use any route. Not every solution need be a feasible plan: see `Grid`.
    """

    def __init__(
        self, levels: list[Level], tours: Sequence[Tours | None], checkpoint: Callable[[], None]
    ) -> None:
        self.levels = levels
        second = levels[0]
        full_load = levels[-1].fleet.capacity if levels[-1].fleet.multiple_visits else None
        grid = Grid(second.demands.tolist(), full_load)
        self.sites: list[Sites] = []
        self.routing: list[Arcs | Choice] = []

        builder, trucks = Builder(), None
        handling = least_platform_handling(levels)
        served = builder.variables(np.ones(len(second.stops)), lower=1)
        for number, (level, listed) in enumerate(zip(levels, tours, strict=True)):
            checkpoint()
            shape = len(level.stops), len(level.depots)
            pairs = np.ones(shape, dtype=np.bool_) if listed is None else listed.pairs(shape[0])
            rates = np.array([depot.handling_cost for depot in level.depots]) + handling
            sites = add_sites(builder, level, served, pairs, np.outer(level.demands, rates))
            self.sites.append(sites)
            if level is second:
                loads = add_satellite_loads(builder, grid, levels, sites)
            else:
                trucks = add_supply(builder, grid, levels, self.sites, loads)
            if listed is None:
                self.routing.append(add_arcs(builder, level, sites, grid, trucks, checkpoint))
            else:
                self.routing.append(add_choice(builder, listed, sites, trucks, number))
            served = sites.used
        self.program = builder.program()
        self.choices = [routing for routing in self.routing if isinstance(routing, Choice)]

    def worst_cost(self) -> float:
        """No solution costs more."""
        total = float(self.program.cost @ self.program.upper)
        for choice in self.choices:
            costs = choice.tours.costs
            total += len(choice.stop_rows) * float(costs.max(where=np.isfinite(costs), initial=0))
        return total

    def solution(self, chosen: Indices) -> Solution:
        """The plan whose routes are those among the `chosen` variables."""
        second = self.levels[0]
        vans = self.routing[0].trips(chosen)
        routes = [Route(second.depots[van.depot].id, _ids(second, van)) for van in vans]
        if len(self.levels) == 1:
            return Solution((), tuple(routes))
        demands: list[list[float]] = [[] for _ in second.depots]
        for van in vans:
            demands[van.depot] += second.demands[van.stops].tolist()
        trucks = [route for trip in self.routing[1].trips(chosen) for route in self._supply(trip, demands)]
        return Solution(tuple(trucks), tuple(routes))

    def _supply(self, trip: Trip, demands: list[list[float]]) -> list[Route]:
        """A truck's tour, followed by the full loads of its stops."""
        first = self.levels[1]
        platform, capacity = first.depots[trip.depot].id, first.fleet.capacity
        rests, full_loads = [], []
        for stop in trip.stops:
            load, count = sum(map(decimal, demands[stop])), 0
            if first.fleet.multiple_visits:
                count = max(0, math.ceil(load / decimal(capacity)) - 1)
                if count and not excess(float(load), count * capacity):
                    count -= 1  # Rounding noise in a demand does not call for another truck.
            full_loads += count * [Route(platform, (first.stops[stop],), (capacity,))]
            rest = float(load - count * decimal(capacity))
            rests.append(min(rest, capacity) if first.fleet.multiple_visits else rest)
        return [Route(platform, _ids(first, trip), tuple(rests)), *full_loads]


def _ids(level: Level, trip: Trip) -> tuple[str, ...]:
    return tuple(level.stops[stop] for stop in trip.stops)
