"""The optimum of a tiny instance by trying everything. It reads the instance's fields and shares no code.

Loads are exact fractions. Trucks follow the engines' rule: they visit exactly the satellites with routes,
and with `multiple_visits` a satellite gets full out-and-back loads until the rest fits one truck.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations, product


def least_cost(instance):
    """The cost of the cheapest feasible plan, or None if there is none."""
    satellites = [site for site in instance.satellites if site.status != "closed"]
    customers, vans = instance.customers, instance.second_level
    van_cost = route_pricer(instance, vans)

    @cache
    def routings(satellite, group):
        """The least cost of serving the group from the satellite, by number of vans."""
        best = {}
        for routes in partitions(group):
            if all(fits(demand_of(route), vans.capacity) for route in routes):
                cost = sum(van_cost(satellite, route) for route in routes)
                best[len(routes)] = min(cost, best.get(len(routes), math.inf))
        return best

    supply_cost = supply_pricer(instance)
    best = math.inf
    for homes in product(satellites, repeat=len(customers)):
        groups = {}
        for customer, home in zip(customers, homes, strict=True):
            groups[home] = (*groups.get(home, ()), customer)
        loads = {site: demand_of(groups[site]) for site in satellites if site in groups}
        cost = site_cost(instance.satellites, loads, instance.max_satellites)
        if cost < best:
            options = product(*(routings(site, group).items() for site, group in groups.items()))
            allowed = (each for each in options if fits(sum(count for count, _ in each), vans.max_vehicles))
            cost += min((sum(part for _, part in each) for each in allowed), default=math.inf)
        if cost < best:
            best = min(best, cost + supply_cost(tuple(loads.items())))
    return best if best < math.inf else None


def supply_pricer(instance):
    """A function from (satellite, load) pairs to the least cost of the first level."""
    trucks = instance.first_level
    if trucks is None:
        return lambda loads: 0.0
    platforms = [site for site in instance.platforms if site.status != "closed"]
    truck_cost, capacity = route_pricer(instance, trucks), exactly(trucks.capacity)

    @cache
    def supply_cost(pairs):
        loads = dict(pairs)
        full = dict.fromkeys(loads, 0)
        for site, load in pairs:
            while trucks.multiple_visits and load - full[site] * capacity > capacity:
                full[site] += 1
        best = math.inf
        for tours in partitions(tuple(loads)):
            overloaded = any(sum(loads[s] - full[s] * capacity for s in tour) > capacity for tour in tours)
            if overloaded or not fits(len(tours) + sum(full.values()), trucks.max_vehicles):
                continue
            for origins in product(platforms, repeat=len(tours)):
                cost, shipped = 0.0, {}
                for origin, tour in zip(origins, tours, strict=True):
                    shipped[origin] = shipped.get(origin, 0) + sum(loads[site] for site in tour)
                    cost += truck_cost(origin, tour)
                    cost += sum(full[site] * truck_cost(origin, (site,)) for site in tour if full[site])
                best = min(best, cost + site_cost(instance.platforms, shipped, instance.max_platforms))
        return best

    return supply_cost


def site_cost(sites, loads, most_open):
    opened = [site for site in sites if site in loads or site.status == "open"]
    if not fits(len(opened), most_open) or not all(fits(load, site.capacity) for site, load in loads.items()):
        return math.inf
    return sum(site.opening_cost + site.handling_cost * float(loads.get(site, 0)) for site in opened)


def route_pricer(instance, fleet):
    """A function from a depot and its stops to the cost of their cheapest allowed order."""
    leg = cache(lambda origin, target: distance(fleet, instance.node(origin), instance.node(target)))

    @cache
    def route_cost(depot, stops):
        best = math.inf
        for order in permutations(stop.id for stop in stops):
            length = sum(leg(*pair) for pair in pairwise((depot.id, *order, depot.id)))
            minutes = 60 * length / fleet.speed + len(stops) * fleet.stop_minutes if fleet.speed else 0
            if (
                length < math.inf
                and within(length, fleet.max_distance)
                and within(minutes, fleet.max_minutes)
            ):
                best = min(best, fleet.fixed_cost + fleet.cost_per_distance * length)
        return best

    return route_cost


def distance(fleet, a, b):
    if fleet.distances is not None:
        ids = fleet.distances.ids
        return float(fleet.distances.values[ids.index(a.id)][ids.index(b.id)])
    if a.lat is None:
        length = math.dist((a.x, a.y), (b.x, b.y))
    else:
        length = 2 * 6371.0088 * math.asin(min(1, math.dist(unit_vector(a), unit_vector(b)) / 2))
    length *= fleet.distance_scale
    if fleet.rounding == "up":
        return math.ceil(length - 1e-9)
    return math.floor(length + 0.5) if fleet.rounding == "nearest" else length


def unit_vector(node):
    lat, lon = math.radians(node.lat), math.radians(node.lon)
    return math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat)


def partitions(items):
    """Every way to split a tuple into groups."""
    if not items:
        yield ()
        return
    first, rest = items[0], items[1:]
    for size in range(len(items)):
        for companions in combinations(rest, size):
            for others in partitions(tuple(item for item in rest if item not in companions)):
                yield ((first, *companions), *others)


@cache
def exactly(number):
    return Fraction(str(number))


@cache
def demand_of(customers):
    return sum(exactly(customer.demand) for customer in customers)


def fits(amount, limit):
    return limit is None or amount <= exactly(limit)


def within(value, limit):
    return limit is None or value <= limit * (1 + 1e-9)
