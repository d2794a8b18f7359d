"""From an `Instance` to the engines' `Problem`, and between their plans and the user's solutions."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

import lrp2e_ref.model.problem as engine
from lrp2e._check.amounts import common_unit, decimal, excess, total
from lrp2e._errors import InputError
from lrp2e._model.instance import Fleet, Instance, Site
from lrp2e._model.solution import Route, Solution
from lrp2e._solve.loads import Loads, scale_loads
from lrp2e._solve.rulers import Ruler, make_ruler
from lrp2e_ref.model import records
from lrp2e_ref.model.metric import Matrix, Points
from lrp2e_ref.model.problem import FIRST, MAX_TOTAL_COST, SECOND, UNLIMITED

# The rest is room for rounding the prices.
COST_BUDGET = MAX_TOTAL_COST * 7 // 8


@dataclass(frozen=True)
class Scaled:
    instance: Instance
    problem: engine.Problem
    stop_ids: Sequence[Sequence[str]]
    """For each level of the problem, the ids behind its indices."""
    depot_ids: Sequence[Sequence[str]]
    cost_unit: Fraction

    def to_cost(self, cost: int) -> float:
        """An engine's cost in the user's units: exact up to the rounding of distances and prices."""
        return float(cost * self.cost_unit)

    def to_plan(self, solution: Solution) -> records.Plan:
        """As much of any solution as fits this problem: unknown, closed and repeated places are left out."""
        levels = (solution.second_level, solution.first_level)
        return tuple(self._indexed(level, levels[level]) for level in range(len(self.problem.levels)))

    def to_route(self, route: records.Route, level: int = SECOND) -> Route:
        ids = self.stop_ids[level]
        return Route(self.depot_ids[level][route.depot], tuple([ids[stop] for stop in route.stops]))

    def to_solution(self, plan: records.Plan) -> Solution:
        """The plan in the user's ids, with every truck trip and its deliveries spelt out."""
        vans = tuple(self.to_route(route) for route in plan[SECOND] if route.stops)
        if (fleet := self.instance.first_level) is None:
            return Solution((), vans)
        served: list[list[int]] = [[] for _ in self.depot_ids[SECOND]]
        for route in plan[SECOND]:
            served[route.depot] += route.stops
        trucks = [trip for tour in plan[FIRST] if tour.stops for trip in self._trips(fleet, tour, served)]
        return Solution(tuple(trucks), vans)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all the numbers that an engine sees."""
        digest = hashlib.sha256(np.array(self.problem.demands, dtype="<i8").tobytes())
        for level in self.problem.levels:
            digest.update(repr((level.depots, level.fleet, level.max_open)).encode())
            if isinstance(metric := level.metric, Points):
                digest.update(np.array([(metric.scale, metric.offset, 0), *metric.points], "<f8").tobytes())
            elif isinstance(metric, Matrix):
                digest.update(np.asarray(metric.rows, dtype="<i4").tobytes())
        return digest.hexdigest()[:16]

    def _indexed(self, level: int, routes: Sequence[Route]) -> tuple[records.Route, ...]:
        depots = {id: index for index, id in enumerate(self.depot_ids[level])}
        unclaimed = {id: index for index, id in enumerate(self.stop_ids[level])}
        kept = {}
        # Longest first, so that a satellite stays on its shared tour rather than on one of its full trips.
        for position, route in sorted(enumerate(routes), key=lambda entry: -len(entry[1].stops)):
            if route.facility in depots:
                stops = tuple(unclaimed.pop(stop) for stop in route.stops if stop in unclaimed)
                kept[position] = records.Route(depots[route.facility], stops)
        return tuple(kept[position] for position in sorted(kept) if kept[position].stops)

    def _trips(self, fleet: Fleet, tour: records.Route, served: list[list[int]]) -> list[Route]:
        """A tour, followed by the full out-and-back loads that it implies."""
        named = self.to_route(tour, FIRST)
        full_trips, remainders = [], []
        for satellite, id in zip(tour.stops, named.stops, strict=True):
            load = total(self.instance.customers[customer].demand for customer in served[satellite])
            count = 0
            if fleet.multiple_visits:
                units = sum(self.problem.demands[customer] for customer in served[satellite])
                count = max(0, units - 1) // self.problem.levels[FIRST].fleet.capacity
            for trip in range(count):
                # Less than a full load only where demands were rounded up for the engine.
                amount = min(fleet.capacity, excess(load, trip * fleet.capacity))
                full_trips.append(Route(named.facility, (id,), (amount,)))
            remainders.append(excess(load, count * fleet.capacity) if count else load)
        return [replace(named, deliveries=tuple(remainders)), *full_trips]


@dataclass(frozen=True)
class _Echelon:
    """A level whose distances and loads are integers already, and whose prices are still the user's."""

    fleet: Fleet
    stops: Sequence[str]
    sites: Sequence[Site]
    max_open: int | None
    loads: Loads
    ruler: Ruler

    @property
    def rate(self) -> Fraction:
        return decimal(self.fleet.cost_per_distance) * self.ruler.unit

    @cached_property
    def handling_costs(self) -> list[Fraction]:
        unit = self.loads.unit if self.loads.total else 0  # A price that is never paid would have no bound.
        return [decimal(site.handling_cost) * unit for site in self.sites]

    @cached_property
    def opening_costs(self) -> list[Fraction]:
        return [decimal(site.opening_cost) for site in self.sites]

    def level(self, cost_unit: Fraction) -> engine.Level:
        def price(cost: Fraction) -> int:
            return max(round(cost / cost_unit), 1) if cost else 0

        fleet, ruler, loads = self.fleet, self.ruler, self.loads
        depots = [
            engine.Depot(
                loads.site_capacity(site.capacity),
                price(opening),
                round(handling / cost_unit),
                site.status == "open",
            )
            for site, opening, handling in zip(
                self.sites, self.opening_costs, self.handling_costs, strict=True
            )
        ]
        vehicles = engine.Fleet(
            capacity=loads.vehicle_capacity(fleet.capacity),
            fixed_cost=price(decimal(fleet.fixed_cost)),
            rate=price(self.rate),
            max_vehicles=_at_most(fleet.max_vehicles),
            max_length=ruler.max_length,
            shift_length=ruler.shift_length,
            stop_length=ruler.stop_length,
            multiple_visits=fleet.multiple_visits,
        )
        return engine.Level(len(self.stops), depots, vehicles, ruler.metric, _at_most(self.max_open))


def scale(instance: Instance) -> Scaled:
    """Closed sites are left out. The instance's name does not reach the problem."""
    loads = scale_loads(instance)
    echelons: list[_Echelon] = []
    stops = [customer.id for customer in instance.customers]
    for kind, fleet, sites, max_open in (
        ("satellite", instance.second_level, instance.satellites, instance.max_satellites),
        ("platform", instance.first_level, instance.platforms, instance.max_platforms),
    ):
        if fleet is not None:
            usable = [site for site in sites if site.status != "closed"]
            if not usable:
                raise InputError(f"every {kind} has the status closed")
            depots = [site.id for site in usable]
            ruler = make_ruler(instance, fleet, stops, depots)
            echelons.append(_Echelon(fleet, stops, usable, max_open, loads, ruler))
            stops = depots

    cost_unit = _cost_unit(echelons)
    if any(echelon.rate % cost_unit for echelon in echelons):
        echelons = [_coarsened(instance, echelon, cost_unit) for echelon in echelons]
        cost_unit = _cost_unit(echelons)
    return Scaled(
        instance=instance,
        problem=engine.Problem(loads.demands, [echelon.level(cost_unit) for echelon in echelons]),
        stop_ids=[echelon.stops for echelon in echelons],
        depot_ids=[[site.id for site in echelon.sites] for echelon in echelons],
        cost_unit=cost_unit,
    )


def _at_most(limit: int | None) -> int:
    return UNLIMITED if limit is None else min(limit, UNLIMITED)


def _cost_unit(echelons: Sequence[_Echelon]) -> Fraction:
    """Nearly the finest that fits, and exact for as many prices as it can be.

    Fine, because the engines' penalty weights are whole cost units for each unit of load. Prices that are
    multiplied by large numbers come first in being exact.
    """
    rates = [echelon.rate for echelon in echelons]
    handling = [cost for echelon in echelons for cost in echelon.handling_costs]
    lump_sums = [
        cost for echelon in echelons for cost in (decimal(echelon.fleet.fixed_cost), *echelon.opening_costs)
    ]
    exact = common_unit(rates + handling + lump_sums)
    loads = echelons[0].loads
    worst = engine.Problem(loads.demands, [echelon.level(exact) for echelon in echelons]).worst_cost() * exact
    finest = (worst or 1) / Fraction(COST_BUDGET)
    for unit in (exact, common_unit(rates + handling), common_unit(rates)):
        if unit >= finest:
            return unit / (unit // finest)
    return finest


def _coarsened(instance: Instance, echelon: _Echelon, cost_unit: Fraction) -> _Echelon:
    """Where other costs dwarf travel, trade digits of the distances for digits of their price."""
    longest = echelon.ruler.metric.longest()
    # A typical leg is some hundredth of the longest; this gives it and the rate about equal precision.
    most = max(1_000, math.isqrt(int(100 * longest * echelon.rate / cost_unit)))
    if (
        echelon.ruler.has_limits
    ):  # Coarse distances tighten the limits, so only a price in dire need gets digits.
        most = max(most, 1_000_000) if echelon.rate < 100 * cost_unit else longest
    if most >= longest or not echelon.rate:
        return echelon
    depots = [site.id for site in echelon.sites]
    return replace(echelon, ruler=make_ruler(instance, echelon.fleet, echelon.stops, depots, most))
