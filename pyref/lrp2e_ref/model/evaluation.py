"""What a solution costs and by how much it breaks each kind of limit, worked out from scratch."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from lrp2e_ref.model.metric import NO_ROAD
from lrp2e_ref.model.problem import Level, Problem
from lrp2e_ref.model.solution import Solution

KINDS = ("vehicle_load", "site_load", "length", "vehicles", "sites")
VEHICLE_LOAD, SITE_LOAD, LENGTH, VEHICLES, SITES = range(len(KINDS))

Weights = Sequence[int]
"""The penalty for one unit of excess, by kind."""


@dataclass
class Evaluation:
    opening: int
    operating: int
    """Vehicles, travel and handling."""
    excess: list[int]

    @property
    def cost(self) -> int:
        return self.opening + self.operating

    @property
    def feasible(self) -> bool:
        return not any(self.excess)

    def running(self, weights: Weights) -> int:
        """The penalised cost of using the sites, once the choice of sites is made."""
        return self.operating + sum(weights[kind] * self.excess[kind] for kind in range(SITES))

    def penalised(self, weights: Weights) -> int:
        return self.running(weights) + self.opening + weights[SITES] * self.excess[SITES]

    def rank(self, problem: Problem) -> tuple[int, int]:
        """Orders plans: the less violating first, then the cheaper."""
        return self.penalised(heaviest_weights(problem)) - self.cost, self.cost


def evaluate(solution: Solution) -> Evaluation:
    problem = solution.problem
    total = Evaluation(0, 0, [0] * len(KINDS))
    for index, level in enumerate(problem.levels):
        vehicles = trips(solution, index)
        for distance, stop_count, load in vehicles:
            cost, overlength = drive(level, distance, stop_count)
            total.operating += cost
            total.excess[LENGTH] += overlength
            total.excess[VEHICLE_LOAD] += excess(load, level.fleet.capacity, problem.load_grain)
        for depot, load in zip(level.depots, solution.depot_loads(index), strict=True):
            total.operating += depot.handling_cost * load
            total.excess[SITE_LOAD] += excess(load, depot.capacity, problem.load_grain)
        opened = solution.open_depots(index)
        total.opening += sum(level.depots[depot].opening_cost for depot in opened)
        total.excess[VEHICLES] += excess(len(vehicles), level.fleet.max_vehicles)
        total.excess[SITES] += excess(len(opened), level.max_open)
    return total


def running_cost(solution: Solution, weights: Weights) -> int:
    return evaluate(solution).running(weights)


def trips(solution: Solution, index: int) -> list[tuple[int, int, int]]:
    """The distance, number of stops and load of each vehicle on a level, full loads included."""
    level = solution.problem.levels[index]
    demands = solution.demands(index)
    vehicles = []
    for depot, stops in solution.routes[index]:
        load = 0
        for stop in stops:
            full_loads, rest = split_demand(level, demands[stop])
            if full_loads:
                vehicles += [(level.round_trip(depot, stop), 1, level.fleet.capacity)] * full_loads
            load += rest
        if stops:
            vehicles.append((route_distance(level, depot, stops), len(stops), load))
    return vehicles


def fleet_has_room(solution: Solution, index: int) -> bool:
    return len(trips(solution, index)) < solution.problem.levels[index].fleet.max_vehicles


def split_demand(level: Level, demand: int) -> tuple[int, int]:
    """The number of out-and-back full loads that a stop gets, and what is left for its tour."""
    full_loads = (demand - 1) // level.fleet.capacity if level.fleet.multiple_visits and demand else 0
    return full_loads, demand - full_loads * level.fleet.capacity


def route_distance(level: Level, depot: int, stops: Sequence[int]) -> int:
    home = level.node(depot)
    return sum(level.distance(a, b) for a, b in pairwise((home, *stops, home))) if stops else 0


def drive(level: Level, distance: int, stop_count: int) -> tuple[int, int]:
    """A vehicle's cost and overlength. A missing road costs, and counts as excess, like the longest."""
    fleet = level.fleet
    missing, real = divmod(distance, NO_ROAD) if level.metric.has_missing_roads() else (0, distance)
    off_road = missing * level.metric.longest()
    limit = min(fleet.max_length, fleet.shift_length - stop_count * fleet.stop_length)
    overlength = excess(real, limit, level.length_grain) + off_road
    return fleet.fixed_cost + fleet.rate * (real + off_road), overlength


def excess(amount: int, limit: int, grain: int = 1) -> int:
    return amount - limit + grain - 1 if amount > limit else 0


def heaviest_weights(problem: Problem) -> list[int]:
    """The largest weights under which no penalised cost can leave 64 bits."""
    load = length = count = 1
    for level in problem.levels:
        load += problem.total_demand + (level.stop_count + len(level.depots)) * problem.load_grain
        length += problem.most_vehicles(level) * (3 * level.metric.longest() + level.fleet.stop_length)
        count += problem.most_vehicles(level) + len(level.depots)
    return [2**59 // worst for worst in (load, load, length, count, count)]


def starting_weights(problem: Problem) -> list[float]:
    """The mean travel cost per grain of load or tenth of the mean distance; ten times it per count."""
    price = float(problem.mean_travel_cost)
    per_load = price / problem.load_grain
    per_length = 10 * price / problem.levels[0].mean_distance
    return [per_load, per_load, per_length, 10 * price, 10 * price]


def whole_weights(problem: Problem, weights: Sequence[float]) -> list[int]:
    pairs = zip(weights, heaviest_weights(problem), strict=True)
    return [max(1, int(min(weight, float(heaviest)))) for weight, heaviest in pairs]
