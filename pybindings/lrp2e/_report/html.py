"""The plan as a page of its own, and as a fragment for a notebook."""

from dataclasses import dataclass
from functools import cached_property

from lrp2e._model.solution import Result
from lrp2e._report.chart import Series, line_chart
from lrp2e._report.numbers import counted, number, percent
from lrp2e._report.page import render
from lrp2e._report.projection import Point
from lrp2e._report.view import BLUE, RED, PlanView, RouteView, SiteView, short_label

_WIDTH, _HEIGHT, _MARGIN = 800, 600, 55


@dataclass
class _Drawing:
    """The map in SVG units: fitted into _WIDTH by _HEIGHT around the origin, with y pointing down."""

    view: PlanView

    def __post_init__(self) -> None:
        xs, ys = zip(*self.view.layout.points.values(), strict=True)
        self._centre = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
        span_x, span_y = max(xs) - min(xs), max(ys) - min(ys)
        self.unit = max(span_x / (_WIDTH - 2 * _MARGIN), span_y / (_HEIGHT - 2 * _MARGIN)) or 1.0
        self.width, self.height = span_x / self.unit, span_y / self.unit
        self.view_box = f"{-_WIDTH / 2} {-self.height / 2 - _MARGIN} {_WIDTH} {self.height + 2 * _MARGIN}"

    @cached_property
    def points(self) -> dict[str, Point]:
        centre_x, centre_y = self._centre
        return {
            node: (round((x - centre_x) / self.unit, 3), round((centre_y - y) / self.unit, 3))
            for node, (x, y) in self.view.layout.points.items()
        }

    def place(self, node: str) -> str:
        return "{} {}".format(*self.points[node])

    def line(self, route: RouteView) -> str:
        return "M" + "L".join(map(self.place, route.outline))

    def dots(self, nodes: list[str]) -> str:
        """Lines of no length with round ends: one element for any number of dots, which never scale."""
        return "".join(f"M{self.place(node)}h0" for node in nodes)


def report_html(result: Result) -> str:
    view = PlanView(result)
    drawing = _Drawing(view) if view.layout.points else None
    label, points = view.convergence
    curve = Series(label, points, BLUE if result.feasible else RED, steps=True)
    return _render(
        "report.html",
        view,
        drawing,
        map_data=drawing and _map_data(view, drawing),
        convergence=line_chart(curve, x_label="Seconds", y_label=label),
    )


def notebook_html(result: Result) -> str:
    """A still map and the main figures, with no script and no style that could leak into the notebook."""
    view = PlanView(result)
    return _render("notebook.html", view, _Drawing(view) if view.layout.points else None)


def _render(template: str, view: PlanView, drawing: _Drawing | None, **more: object) -> str:
    shared = {"view": view, "result": view.result, "drawing": drawing, "short_label": short_label, "RED": RED}
    return render(__package__, template, **shared, **more)


def _map_data(view: PlanView, drawing: _Drawing) -> dict[str, object]:
    """What the page's script needs to find the thing under the pointer and describe it."""
    points = drawing.points
    sites = view.mapped_sites
    customers = [customer for customer in view.instance.customers if customer.id in points]
    ids = [site.site.id for site in sites] + [customer.id for customer in customers]
    index_of = {node: index for index, node in enumerate(ids)}

    def visit(customer: str) -> tuple[str | None, int]:
        route, place = view.visits.get(customer, (None, 0))
        return route.key if route else None, place

    return {
        "width": drawing.width,
        "height": drawing.height,
        "unit": drawing.unit,
        "unitName": " km" if view.layout.geographic else " units",
        "sites": [[*points[site.site.id], site.report.open, _site_details(site)] for site in sites],
        "customers": [[*points[c.id], c.id, number(c.demand), *visit(c.id)] for c in customers],
        "routes": [
            [route.key, [index_of.get(node) for node in route.path], _route_details(route)]
            for route in view.routes
        ],
    }


def _site_details(site: SiteView) -> list[str]:
    capacity = number(site.site.capacity)
    lines = [site.site.id, f"{site.kind.capitalize()}, {site.state}"]
    if site.report.open:
        limit = "" if site.fill is None else f" of {capacity} ({percent(site.fill)})"
        lines += [f"Load {number(site.report.load)}{limit}", counted(site.report.routes, "route")]
    else:
        lines.append("No limit on capacity" if site.fill is None else f"Capacity {capacity}")
    return [*lines, f"Opening cost {number(site.site.opening_cost)}"]


def _route_details(route: RouteView) -> list[str]:
    report = route.report
    duration = "" if report.minutes is None else f" in {number(report.minutes, 0)} minutes"
    return [
        route.name,
        f"From {report.route.facility}, {counted(len(report.route.stops), 'stop')}",
        f"Load {number(report.load)} of {number(route.fleet.capacity)} ({percent(route.fill)})",
        f"Distance {number(report.distance)}{duration}",
        f"Cost {number(report.cost)}",
    ]
