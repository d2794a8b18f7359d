"""Routes as a choice among listed tours. Each tour is a 0/1 variable that is made only when needed."""

from dataclasses import dataclass

import numpy as np

from lrp2e._exact.arcs import Trip
from lrp2e._exact.loads import Loads
from lrp2e._exact.program import ABSENT, Builder, Indices, Row, row, values_at
from lrp2e._exact.sites import Sites
from lrp2e._exact.tours import Tours
from lrp2e._model.distances import Floats

NUMBERS_PER_LEVEL = 2**26


@dataclass(frozen=True)
class Choice:
    tours: Tours
    sites: Sites
    stop_rows: Indices
    """By stop and depot: the row in which the chosen tours add up to `sites.assigned`."""
    count_rows: Indices
    """By depot: the row in which they add up to `sites.routes`."""
    first_variable: int
    """The tours' variables are numbered from here, far above those of the program."""

    def numbers(self, variables: Indices) -> Indices:
        """The tours that are among these variables."""
        numbers = variables - self.first_variable
        return numbers[(numbers >= 0) & (numbers < NUMBERS_PER_LEVEL)]

    def rows_of(self, numbers: Indices) -> Indices:
        """For each tour the rows in which it has a 1, padded with `ABSENT`."""
        sets, depots = np.divmod(numbers, len(self.count_rows))
        stops = self.tours.stops[sets]
        rows = np.where(stops == ABSENT, ABSENT, self.stop_rows[stops, depots[:, None]])
        return np.column_stack([rows, self.count_rows[depots]])

    def barred(self, upper: Floats) -> Floats:
        """By stop and depot: infinity where these bounds keep the two apart, else zero."""
        sites = self.sites
        possible = values_at(upper, sites.assigned) * values_at(upper, sites.used)
        return np.where(possible * values_at(upper, sites.served)[:, None] > 0, 0, np.inf)

    def trips(self, chosen: Indices) -> list[Trip]:
        trips = []
        for number in self.numbers(chosen).tolist():
            stops, depot = divmod(number, len(self.count_rows))
            trips.append(Trip(depot, self.tours.order(stops, depot), [self.first_variable + number]))
        return trips

    def capacity_rows(self, variables: Indices, loads: Loads, capacity: float, total: float) -> list[Row]:
        """For the sets among `variables`: if one is driven, its stops' loads fit one vehicle."""
        numbers = np.sort(self.numbers(variables))
        sets, starts = np.unique(numbers // len(self.count_rows), return_index=True)
        rows = []
        for members, same_set in zip(self.tours.stops[sets], np.split(numbers, starts)[1:], strict=True):
            stops = members[members != ABSENT]
            most = min(loads.most[stops].sum(), total)
            if most > capacity:
                driven = (self.first_variable + same_set, most - capacity)
                rows.append(row((loads.variables[stops], 1), driven, upper=most))
        return rows


def add_choice(builder: Builder, tours: Tours, sites: Sites, level_number: int) -> Choice:
    stop_rows = np.full(sites.assigned.shape, ABSENT, dtype=np.intp)
    for stop, depot in np.argwhere(sites.assigned != ABSENT):
        stop_rows[stop, depot] = builder.equal(0, (sites.assigned[stop, depot], -1))
    count_rows = np.array([builder.equal(0, (routes, -1)) for routes in sites.routes], dtype=np.intp)
    return Choice(tours, sites, stop_rows, count_rows, (level_number + 1) * NUMBERS_PER_LEVEL)
