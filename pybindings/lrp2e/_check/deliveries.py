"""What each truck leaves at each satellite, and the rules for supplying satellites."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from lrp2e._check.amounts import excess, total
from lrp2e._model.instance import Fleet
from lrp2e._model.solution import Route, RouteReport, Violation
from lrp2e._model.values import show


def fill_in_deliveries(
    fleet: Fleet, routes: Sequence[Route], needs: Mapping[str, float]
) -> list[tuple[float, ...]]:
    """The stated deliveries, and for routes that state none, what their satellites still need.

    Where several such trucks share a satellite, those with the fewest stops are filled first, and the last
    visit brings the rest whether it fits or not.
    """
    amounts = [list(route.deliveries or [0.0] * len(route.stops)) for route in routes]
    brought: defaultdict[str, list[float]] = defaultdict(list)
    unstated: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
    for truck, route in enumerate(routes):
        for position, satellite in enumerate(route.stops):
            if route.deliveries is None:
                unstated[satellite].append((truck, position))
            else:
                brought[satellite].append(route.deliveries[position])
    for satellite, visits in sorted(unstated.items(), key=lambda entry: len(entry[1])):
        left = excess(needs.get(satellite, 0.0), total(brought[satellite]))
        *early, (last_truck, last_position) = sorted(visits, key=lambda visit: len(amounts[visit[0]]))
        for truck, position in early:
            amounts[truck][position] = min(left, excess(fleet.capacity, total(amounts[truck])))
            left = excess(left, amounts[truck][position])
        amounts[last_truck][last_position] = left
    return [tuple(row) for row in amounts]


def supply_violations(
    fleet: Fleet, trucks: Sequence[RouteReport], needs: Mapping[str, float]
) -> Iterator[Violation]:
    """`needs` holds the load of every satellite that has routes."""
    received: defaultdict[str, list[float]] = defaultdict(list)
    platforms: defaultdict[str, set[str]] = defaultdict(set)
    repeats: Counter[str] = Counter()
    for truck in trucks:
        for satellite, amount in zip(truck.route.stops, truck.deliveries, strict=True):
            received[satellite].append(amount)
            platforms[satellite].add(truck.route.facility)
        repeats += Counter(truck.route.stops) - Counter(set(truck.route.stops))

    for satellite, need in needs.items():
        if satellite not in received:
            message = f"satellite {satellite} has routes that carry {show(need)}, but no truck visits it"
            yield Violation("unsupplied", satellite, need, message)
    for satellite, amounts in received.items():
        need, supply = needs.get(satellite, 0.0), total(amounts)
        if difference := excess(need, supply) or excess(supply, need):
            message = (
                f"satellite {satellite} receives {show(supply)}, {show(difference)} "
                f"{'less' if supply < need else 'more'} than the {show(need)} that its routes carry"
            )
            yield Violation("deliveries", satellite, difference, message)
        if len(amounts) > 1 and not fleet.multiple_visits:
            message = f"satellite {satellite} is visited {len(amounts)} times, but multiple_visits is off"
            yield Violation("repeated_visit", satellite, len(amounts) - 1, message)
        elif repeats[satellite]:
            message = f"satellite {satellite} is visited more than once by the same truck"
            yield Violation("repeated_visit", satellite, repeats[satellite], message)
        elif len(sources := sorted(platforms[satellite])) > 1:
            message = f"satellite {satellite} is supplied from more than one platform: {', '.join(sources)}"
            yield Violation("several_platforms", satellite, len(sources) - 1, message)
