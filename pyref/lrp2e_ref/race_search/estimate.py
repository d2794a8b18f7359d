"""What a design would cost, guessed without routing the vans."""

from dataclasses import dataclass

from lrp2e_ref.model.evaluation import drive, excess, route_distance
from lrp2e_ref.model.problem import FIRST, SECOND, UNLIMITED, Level, Problem
from lrp2e_ref.race_search.design import Design
from lrp2e_ref.race_search.districts import Districts
from lrp2e_ref.race_search.transport import Outlet, Transport

Estimate = tuple[float, float]
"""How far a design is from being able to serve everyone, then its cost."""


@dataclass
class Appraisal:
    estimate: Estimate
    satellites: list[int]
    prices: list[float]
    """What a unit of load costs at each of the satellites, its claim on scarce capacity included."""
    outlets: list[Outlet]


def appraise(problem: Problem, districts: Districts, design: Design) -> Appraisal:
    """The first level's true cost, plus the cheapest way to send the districts' demand through it."""
    satellites = [satellite for truck in design for satellite in truck.stops]
    platforms = list(dict.fromkeys(truck.depot for truck in design))
    prices = [_base_price(problem, platform, satellite) for platform, stops in design for satellite in stops]
    outlets = _outlets(problem, design, platforms)
    violation, cost = _first_level(problem, design, satellites, platforms)
    shortfall = excess(problem.total_demand, _most_throughput(problem, outlets, len(satellites)))

    costs = [
        [unit + price for unit in districts.unit_costs[satellite]]
        for satellite, price in zip(satellites, prices, strict=True)
    ]
    unlimited = [Outlet(UNLIMITED, outlet.parent) for outlet in outlets]
    transport = Transport(districts.demands, costs, unlimited if shortfall else outlets)
    estimate = violation + shortfall / max(1, problem.total_demand), transport.solve(cost)
    return Appraisal(
        estimate,
        satellites,
        [price + toll for price, toll in zip(prices, transport.tolls, strict=False)],
        outlets,
    )


def _base_price(problem: Problem, platform: int, satellite: int) -> float:
    price = float(problem.levels[SECOND].depots[satellite].handling_cost)
    if len(problem.levels) == 1:
        return price
    first = problem.levels[FIRST]
    trip = drive(first, first.round_trip(platform, satellite), 1)[0] if first.fleet.multiple_visits else 0
    return price + (first.depots[platform].handling_cost + float(trip) / float(first.fleet.capacity))


def _outlets(problem: Problem, design: Design, platforms: list[int]) -> list[Outlet]:
    """Satellites, trucks, platforms and the root, in that order."""
    count = sum(len(truck.stops) for truck in design)
    depots = problem.levels[SECOND].depots
    outlets = [
        Outlet(depots[stop].capacity, count + index)
        for index, truck in enumerate(design)
        for stop in truck.stops
    ]
    if len(problem.levels) > 1:
        first = problem.levels[FIRST]
        truckload = UNLIMITED if first.fleet.multiple_visits else first.fleet.capacity
        outlets += [Outlet(truckload, count + len(design) + platforms.index(truck.depot)) for truck in design]
        root = len(outlets) + len(platforms)
        outlets += [Outlet(first.depots[platform].capacity, root) for platform in platforms]
    return [*outlets, Outlet(UNLIMITED, -1)]


def _most_throughput(problem: Problem, outlets: list[Outlet], satellites: int) -> int:
    inflows = [problem.total_demand if node < satellites else 0 for node in range(len(outlets))]
    for node, outlet in enumerate(outlets[:-1]):
        inflows[outlet.parent] += min(inflows[node], outlet.capacity)
    return inflows[-1]


def _first_level(problem: Problem, design: Design, satellites: list[int], platforms: list[int]) -> Estimate:
    cost, too_many = _opening(problem.levels[SECOND], satellites)
    if len(problem.levels) == 1:
        return float(too_many), float(cost)
    first = problem.levels[FIRST]
    platform_cost, too_many_platforms = _opening(first, platforms)
    too_many += too_many_platforms + excess(len(design), first.fleet.max_vehicles)
    drives = [drive(first, route_distance(first, platform, stops), len(stops)) for platform, stops in design]
    travel, overlength = map(sum, zip(*drives, strict=True))
    return too_many + overlength / first.metric.longest(), float(cost + platform_cost + travel)


def _opening(level: Level, used: list[int]) -> tuple[int, int]:
    """The opening costs beyond those of the required depots, and the number of depots too many."""
    chosen = [level.depots[depot] for depot in used if not level.depots[depot].required]
    count = len(chosen) + sum(depot.required for depot in level.depots)
    return sum(depot.opening_cost for depot in chosen), excess(count, level.max_open)
