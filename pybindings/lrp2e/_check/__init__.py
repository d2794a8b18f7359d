"""Re-cost a solution from the instance alone. Nothing here knows of the engines or their integers."""

from collections import Counter
from collections.abc import Iterator

from lrp2e._check.amounts import tidy, total
from lrp2e._check.deliveries import fill_in_deliveries, supply_violations
from lrp2e._check.routes import CheckedRoutes, check_routes
from lrp2e._check.sites import check_sites
from lrp2e._errors import InputError
from lrp2e._model.instance import Instance
from lrp2e._model.solution import Breakdown, Evaluation, Result, Solution, Violation
from lrp2e._model.values import show


def check(instance: Instance, solution: Solution | Result) -> Evaluation:
    """The cost of `solution` and every constraint that it breaks.

    Raises `InputError` if it names places that the instance does not have, since it then has no cost.
    """
    require_instance(instance)
    if isinstance(solution, Result):
        solution = solution.solution
    if not isinstance(solution, Solution):
        raise InputError(f"solution: expected a Solution (see lrp2e.read_solution), not {show(solution)}")
    if problems := unknown_places(instance, solution):
        raise InputError(*problems)

    demands = {customer.id: customer.demand for customer in instance.customers}
    drops = [tuple(demands[stop] for stop in route.stops) for route in solution.second_level]
    vans = check_routes(instance, instance.second_level, "second", solution.second_level, drops)
    visited = {stop for route in solution.first_level for stop in route.stops}
    satellites = check_sites("satellite", instance.satellites, instance.max_satellites, vans.reports, visited)
    violations = [*_service_violations(instance, solution), *vans.violations, *satellites.violations]

    trucks = CheckedRoutes()
    if (fleet := instance.first_level) is not None:
        needs = {site.id: site.load for site in satellites.reports if site.routes}
        deliveries = fill_in_deliveries(fleet, solution.first_level, needs)
        trucks = check_routes(instance, fleet, "first", solution.first_level, deliveries)
        violations += [*supply_violations(fleet, trucks.reports, needs), *trucks.violations]
    platforms = check_sites("platform", instance.platforms, instance.max_platforms, trucks.reports)
    violations += platforms.violations

    breakdown = Breakdown(
        platform_opening=platforms.opening_cost,
        satellite_opening=satellites.opening_cost,
        first_level_vehicles=trucks.vehicle_cost,
        first_level_travel=trucks.travel_cost,
        second_level_vehicles=vans.vehicle_cost,
        second_level_travel=vans.travel_cost,
        handling=total([platforms.handling_cost, satellites.handling_cost]),
    )
    return Evaluation(
        cost=tidy(breakdown.total),
        feasible=not violations,
        breakdown=breakdown,
        violations=tuple(violations),
        first_level=trucks.reports,
        second_level=vans.reports,
        satellites=satellites.reports,
        platforms=platforms.reports,
    )


def require_instance(instance: object) -> None:
    if not isinstance(instance, Instance):
        raise InputError(f"instance: expected an Instance (see lrp2e.read), not {show(instance)}")


def unknown_places(instance: Instance, solution: Solution) -> list[str]:
    """A sentence for each id that the instance lacks, or has in another role."""
    known = {
        "customer": {customer.id for customer in instance.customers},
        "satellite": {site.id for site in instance.satellites},
        "platform": {site.id for site in instance.platforms},
    }
    problems = []
    for level, routes, depot_kind, stop_kind in (
        ("first_level", solution.first_level, "platform", "satellite"),
        ("second_level", solution.second_level, "satellite", "customer"),
    ):
        for number, route in enumerate(routes, 1):
            for field, kind, ids in (
                ("facility", depot_kind, (route.facility,)),
                ("stops", stop_kind, route.stops),
            ):
                problems += [
                    f"{level}, route {number}, {field}: the instance has no {kind} {show(id)}"
                    for id in ids
                    if id not in known[kind]
                ]
    return problems


def _service_violations(instance: Instance, solution: Solution) -> Iterator[Violation]:
    visits = Counter(stop for route in solution.second_level for stop in route.stops)
    for customer in instance.customers:
        count = visits[customer.id]
        if count == 0:
            yield Violation("unserved", customer.id, 1, f"customer {customer.id} is not visited")
        elif count > 1:
            message = f"customer {customer.id} is visited {count} times"
            yield Violation("repeated_visit", customer.id, count - 1, message)
