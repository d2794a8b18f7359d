"""Plans made without an engine, for testing what is done with a plan."""

import math
from dataclasses import replace

import lrp2e
from lrp2e import Route, Solution


def result_of(instance, solution, **more):
    return lrp2e.Result(instance, solution, lrp2e.check(instance, solution), **more)


def fill_in_turn(items, sizes, capacities):
    """Next fit: the items that go into each bin, moving on whenever one does not fit."""
    bins, capacities, room = [], iter(capacities), -1
    for item, size in zip(items, sizes, strict=True):
        if size > room:
            bins.append([])
            room = next(capacities)
        bins[-1].append(item)
        room -= size
    return bins


def next_fit_plan(instance):
    """Fill sites and vans in turn, taking customers in their given order, with one truck per satellite."""

    def capacities(sites):
        return [math.inf if site.capacity is None else site.capacity for site in sites]

    def demands(customers):
        return [customer.demand for customer in customers]

    groups = fill_in_turn(instance.customers, demands(instance.customers), capacities(instance.satellites))
    served = list(zip(instance.satellites, groups, strict=False))
    vans = [
        Route(site.id, [customer.id for customer in stops])
        for site, group in served
        for stops in fill_in_turn(group, demands(group), [instance.second_level.capacity] * len(group))
    ]
    if not instance.platforms:
        return Solution((), vans)
    loads = [sum(demands(group)) for group in groups]
    supplied = fill_in_turn([site for site, _ in served], loads, capacities(instance.platforms))
    trucks = [
        Route(platform.id, [site.id])
        for platform, sites in zip(instance.platforms, supplied, strict=False)
        for site in sites
    ]
    return Solution(trucks, vans)


def small_instance(ids=("C1", "C2", "C3", "S1", "S2", "S3", "P1"), name="Small", geographic=False):
    """Three customers, three satellites and a platform, whose plan in `small_result` has whole distances."""
    places = [(0, 3), (4, 3), (20, 5), (0, 0), (20, 0), (10, 8), (10, 0)]
    nodes = [
        {"id": id, **({"lat": 60 + y / 100, "lon": 10 + x / 100} if geographic else {"x": x, "y": y})}
        for id, (x, y) in zip(ids, places, strict=True)
    ]
    return lrp2e.Instance(
        [{**node, "demand": demand} for node, demand in zip(nodes, (0.1, 0.2, 4), strict=False)],
        [{**node, "capacity": 8, "opening_cost": 10} for node in nodes[3:6]],
        [{**nodes[6], "opening_cost": 100}],
        first_level={"capacity": 10, "fixed_cost": 7, "cost_per_distance": 2},
        second_level={"capacity": 5, "fixed_cost": 1, "speed": 30, "stop_minutes": 5},
        name=name,
    )


def small_result(instance=None, **more):
    instance = instance or small_instance()
    c1, c2, c3, s1, s2, _, p1 = (
        n.id for n in (*instance.customers, *instance.satellites, *instance.platforms)
    )
    return result_of(
        instance, Solution([Route(p1, [s1, s2])], [Route(s1, [c1, c2]), Route(s2, [c3])]), **more
    )


def infeasible_result(instance=None):
    """`small_result` with the second customer left out and a van that is too small for the third."""
    instance = instance or small_instance()
    solution = small_result(instance).solution
    first, second = solution.second_level
    solution = replace(solution, second_level=[replace(first, stops=first.stops[:1]), second])
    return result_of(replace(instance, second_level=replace(instance.second_level, capacity=3)), solution)


def without_coordinates(instance, ids=None):
    """The same problem as matrices, with the coordinates of `ids`, or of every place, removed."""
    from lrp2e._model.distances import distance_table

    def with_matrix(fleet, nodes):
        names = [node.id for node in nodes]
        return replace(fleet, distances=lrp2e.Distances(names, distance_table(instance, fleet, names, names)))

    def bare(nodes):
        return [
            replace(n, x=None, y=None, lat=None, lon=None) if not ids or n.id in ids else n for n in nodes
        ]

    return replace(
        instance,
        customers=bare(instance.customers),
        satellites=bare(instance.satellites),
        platforms=bare(instance.platforms),
        first_level=with_matrix(instance.first_level, instance.satellites + instance.platforms),
        second_level=with_matrix(instance.second_level, instance.customers + instance.satellites),
    )
