"""The plan as a GeoJSON feature collection, by RFC 7946."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from lrp2e._model.solution import Result
from lrp2e._report.projection import Point, coordinates
from lrp2e._report.view import PlanView


def plan_geojson(result: Result) -> str:
    view = PlanView(result)
    collection = {
        "type": "FeatureCollection",
        "name": view.title if result.feasible else f"{view.verdict}: {view.title}",
        "feasible": result.feasible,
        "cost": result.cost,
        "violations": [violation.message for violation in view.evaluation.violations],
        "features": [
            # GIS programs drop a collection's own members, so each feature repeats the verdict.
            {"type": "Feature", "geometry": geometry, "properties": {"plan": view.verdict, **properties}}
            for geometry, properties in _features(view)
        ],
    }
    return json.dumps(collection, ensure_ascii=False, allow_nan=False) + "\n"


def _features(view: PlanView) -> Iterator[tuple[object, Mapping[str, object]]]:
    """Geometry and properties; the geometry is null for what has no coordinates."""
    positions = {node: (lon, lat) for node, (lat, lon) in coordinates(view.instance)[0].items()}

    def point(node: str) -> object:
        return {"type": "Point", "coordinates": positions[node]} if node in positions else None

    for route in view.routes:
        located = all(node in positions for node in route.path)
        yield (
            _line([positions[node] for node in route.path]) if located else None,
            {"kind": "route", **route.record, "sequence": route.report.route.stops, "stroke": route.colour},
        )
    for customer in view.instance.customers:
        served: dict[str, object] = {"facility": None, "route": None, "stop": None}
        if customer.id in view.visits:
            route, place = view.visits[customer.id]
            served = {"facility": route.path[0], "route": route.number, "stop": place}
        yield point(customer.id), {"kind": "customer", "id": customer.id, "demand": customer.demand, **served}
    for site in view.sites:
        yield point(site.site.id), {**site.record, "marker-color": site.colour}


def _line(positions: Sequence[Point]) -> object:
    """Cut where a leg crosses the 180th meridian (section 3.1.9); uncut it would circle the globe."""
    parts = [[positions[0]]]
    for (from_lon, from_lat), (to_lon, to_lat) in pairwise(positions):
        if abs(to_lon - from_lon) > 180:
            edge = math.copysign(180, from_lon)
            span = to_lon + 2 * edge - from_lon
            latitude = from_lat + (to_lat - from_lat) * ((edge - from_lon) / span if span else 0)
            parts[-1].append((edge, latitude))
            parts.append([(-edge, latitude)])
        parts[-1].append((to_lon, to_lat))
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}
