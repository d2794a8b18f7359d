"""Rules out a solution that passed in the rounded model but not in `check`, and others like it."""

from collections.abc import Iterator

import numpy as np

from lrp2e._check.amounts import excess, total
from lrp2e._exact.arcs import Trip
from lrp2e._exact.model import Model
from lrp2e._exact.program import Indices, Row, row
from lrp2e._model.solution import Evaluation

Parcel = tuple[float, int]
"""A customer's demand, and the variable that sends it through its satellite."""


def exclusion(model: Model, chosen: Indices, evaluation: Evaluation) -> Row:
    """No plan that is feasible, and cheaper than this one, has all the row's variables at 1."""
    trips = [routing.trips(chosen) for routing in model.routing]
    whole_plan = [variable for level in trips for trip in level for variable in trip.variables]
    faults = [] if evaluation.feasible else list(_faults(model, trips, evaluation))
    culprits = faults[0] if faults else whole_plan
    return row((culprits, 1), upper=len(culprits) - 1)


def _faults(model: Model, trips: list[list[Trip]], evaluation: Evaluation) -> Iterator[list[int]]:
    """Sets of variables that no feasible plan has together."""
    second, vans = model.levels[0], trips[0]
    parcels: list[list[Parcel]] = [[] for _ in second.depots]
    for van, report in zip(vans, evaluation.second_level, strict=True):
        assigned = model.sites[0].assigned[van.stops, van.depot]
        parcels[van.depot] += zip(second.demands[van.stops].tolist(), assigned.tolist(), strict=True)
        drivable = second.drivable(np.array([report.distance]), len(van.stops)).all()
        if excess(report.load, second.fleet.capacity) or not drivable:
            yield van.variables
    for satellite, own in zip(second.depots, parcels, strict=True):
        yield from _overload(own, satellite.capacity, [])
    if len(trips) > 1:
        yield from _supply_faults(model, trips[1], parcels)


def _supply_faults(model: Model, trucks: list[Trip], parcels: list[list[Parcel]]) -> Iterator[list[int]]:
    first = model.levels[1]
    for depot, platform in enumerate(first.depots):
        stops = [stop for truck in trucks if truck.depot == depot for stop in truck.stops]
        shipped = [parcel for stop in stops for parcel in parcels[stop]]
        yield from _overload(shipped, platform.capacity, model.sites[1].assigned[stops, depot].tolist())
    if not first.fleet.multiple_visits:
        for own in parcels:
            yield from _overload(own, first.fleet.capacity, [])
        for truck in trucks:
            carried = [parcel for stop in truck.stops for parcel in parcels[stop]]
            yield from _overload(carried, first.fleet.capacity, truck.variables)
    # The satellites' loads and the trucks' tours settle all that is left, whatever the vans' routes.
    tours = [variable for truck in trucks for variable in truck.variables]
    yield [variable for own in parcels for _, variable in own] + tours


def _overload(parcels: list[Parcel], capacity: float | None, condition: list[int]) -> Iterator[list[int]]:
    """The fewest of the parcels that exceed the capacity, if all of them do."""
    heaviest = sorted(parcels, reverse=True)
    for count in range(1, len(parcels) + 1):
        if excess(total(demand for demand, _ in heaviest[:count]), capacity):
            yield [variable for _, variable in heaviest[:count]] + condition
            return
