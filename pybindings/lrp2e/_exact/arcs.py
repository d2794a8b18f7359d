"""Routes as arcs between stops, a copy for each depot: weak, but small where tours are too many to list."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lrp2e._exact.grid import LARGEST_TOTAL, MOST_STEPS, Grid
from lrp2e._exact.level import LENGTH_SLACK, Level
from lrp2e._exact.loads import Trucks
from lrp2e._exact.program import ABSENT, Builder, Indices
from lrp2e._exact.sites import Sites
from lrp2e._model.distances import Floats


@dataclass(frozen=True)
class Trip:
    """A route of the model's solution, and the variables that chose it."""

    depot: int
    stops: list[int]
    variables: list[int]


@dataclass(frozen=True)
class Arcs:
    variables: Indices
    """By depot, origin and target. The last origin and the last target are the depot itself."""

    def trips(self, chosen: Indices) -> list[Trip]:
        home = self.variables.shape[1] - 1
        driven = np.argwhere(np.isin(self.variables, chosen)).tolist()
        successor = {origin: target for _, origin, target in driven}
        trips = []
        for depot, origin, first in driven:
            if origin == home:
                path = [home, first]
                while path[-1] != home:
                    path.append(successor[path[-1]])
                trips.append(Trip(depot, path[1:-1], self.variables[depot, path[:-1], path[1:]].tolist()))
        return trips


def add_arcs(
    builder: Builder,
    level: Level,
    sites: Sites,
    grid: Grid,
    trucks: Trucks | None,
    checkpoint: Callable[[], None],
) -> Arcs:
    """`trucks` is None on the second level, where the stops' loads are known."""
    home, fleet = len(level.stops), level.fleet
    nodes = np.array([[*range(home), home + depot] for depot in range(len(level.depots))], dtype=np.intp)
    lengths = level.legs[nodes[:, :, None], nodes[:, None, :]]
    demands = np.append(level.demands, 0)
    allowed = level.drivable(lengths, 1) & level.carries(demands[:, None] + demands)
    allowed &= ~np.eye(home + 1, dtype=np.bool_)
    lengths = np.where(allowed, lengths, 0)
    costs = fleet.cost_per_distance * lengths
    costs[:, home] += fleet.fixed_cost
    arcs = builder.variables(allowed, cost=costs)

    for depot, own in enumerate(arcs):
        checkpoint()
        for node, visits in enumerate([*sites.assigned[:, depot], sites.routes[depot]]):
            builder.equal(0, (own[node], 1), (visits, -1))
            builder.equal(0, (own[:, node], 1), (visits, -1))
    for stop in range(home):
        checkpoint()
        for other in range(stop):
            builder.at_most(0, (arcs[:, stop, other], 1), (arcs[:, other, stop], 1), (sites.served[stop], -1))

    def accumulate(uses: Floats, limit: float, drops: Indices | None = None) -> None:
        _add_resource(builder, arcs, np.broadcast_to(uses, arcs.shape), limit, drops, checkpoint)

    is_stop = (np.arange(home + 1) < home).astype(np.intp)
    if trucks is None:
        accumulate(np.append(grid.demands, 0), grid.limit(fleet.capacity))
    else:
        accumulate(np.zeros(1), grid.limit(fleet.capacity), trucks.rests.variables)
    if trucks is not None or not grid.demands.all():
        # Loads alone would allow a loop of stops that need nothing, away from every depot.
        accumulate(is_stop.astype(np.float64), home)
    if fleet.max_distance:
        accumulate(_shares(lengths, fleet.max_distance), LARGEST_TOTAL)
    if fleet.max_minutes:
        accumulate(_shares(level.minutes(lengths, is_stop), fleet.max_minutes), LARGEST_TOTAL)
    return Arcs(arcs)


def _shares(amounts: Floats, limit: float) -> Floats:
    """Rounded down as the grid rounds loads, on a scale where the limit is `LARGEST_TOTAL`."""
    shares: Floats = np.minimum(amounts, 2 * limit) / (limit * (1 + LENGTH_SLACK))
    return np.floor(shares * MOST_STEPS) * (LARGEST_TOTAL / MOST_STEPS)


def _add_resource(
    builder: Builder,
    arcs: Indices,
    uses: Floats,
    limit: float,
    drops: Indices | None,
    checkpoint: Callable[[], None],
) -> None:
    """Keep the sum of `uses` over a route's arcs, and of `drops` over its stops, within `limit`."""
    home = arcs.shape[1] - 1
    present = arcs != ABSENT
    spent = builder.variables(limit * present[:, :home].any(axis=0), integer=False)  # on leaving a stop
    for stop in range(home):
        checkpoint()
        arriving = (arcs[:, :, stop], -uses[:, :, stop]), (spent[:, stop], -1)
        builder.equal(0, (spent[stop], 1), *arriving, (ABSENT if drops is None else drops[stop], -1))
        least = uses[:, :, stop].min(where=present[:, :, stop], initial=limit)
        for target in np.flatnonzero(present[:, stop].any(axis=0)):
            leaving = arcs[:, stop, target]
            builder.at_most(0, (spent[stop, target], 1), (leaving, uses[:, stop, target] - limit))
            if least > 0:
                builder.at_least(0, (spent[stop, target], 1), (leaving, -least))
