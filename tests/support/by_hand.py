"""An instance small enough to cost by hand, and short ways to vary it."""

from dataclasses import replace

import lrp2e
from lrp2e import Customer, Fleet, Instance, Route, Site, Solution


def triangle(*, vans=None, trucks=None, sites=None, **settings):
    """`vans` and `trucks` change fields of the fleets, and `sites` those of the site with each id.

    Route S1-A-B is 3 + 4 + 5 = 12 long and S2-C is 10. Truck tour P1-S1-S2 is 10 + 20 + 10 = 40.
    """

    def site(id, x, opening_cost, handling_cost):
        plain = Site(id, opening_cost=opening_cost, handling_cost=handling_cost, x=x, y=0)
        return replace(plain, **(sites or {}).get(id, {}))

    return Instance(
        [Customer("A", 4, x=0, y=3), Customer("B", 5, x=4, y=3), Customer("C", 6, x=20, y=5)],
        [site("S1", 0, 100, 1), site("S2", 20, 200, 0), site("S3", 50, 400, 0)],
        [site("P1", 10, 1000, 2), site("P2", -10, 2000, 0)],
        second_level=replace(Fleet(10, fixed_cost=7), **(vans or {})),
        first_level=replace(Fleet(20, fixed_cost=30, cost_per_distance=2), **(trucks or {})),
        **settings,
    )


def plan(trucks="P1 S1 S2", vans="S1 A B, S2 C"):
    """Routes as text: the facility, then the stops, which may state a delivery as in `S1=4`."""

    def route(text):
        facility, *stops = text.split()
        ids, amounts = zip(*(stop.partition("=")[::2] for stop in stops), strict=True) if stops else ((), ())
        return Route(facility, ids, tuple(map(float, amounts)) if any(amounts) else None)

    return Solution(*([route(text) for text in level.split(",") if text] for level in (trucks, vans)))


def unpackable():
    """Infeasible, but only by bin packing: two vans of 10 cannot take 7, 5, 4 and 4."""
    customers = [Customer(f"C{n}", demand, x=n, y=1) for n, demand in enumerate((7, 5, 4, 4), 1)]
    return Instance(customers, [Site("S", x=0, y=0)], second_level=Fleet(10, max_vehicles=2))


def medium(seed=1):
    """Large enough that a short search is still improving, and that different runs end differently."""
    return lrp2e.generate(60, 6, 2, seed=seed)
