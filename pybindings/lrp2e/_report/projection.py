"""From the instance's coordinates to a flat map."""

import math
from dataclasses import dataclass

from lrp2e._model.distances import EARTH_RADIUS_KM
from lrp2e._model.instance import Customer, Instance, Site

Point = tuple[float, float]


@dataclass(frozen=True)
class Layout:
    """Where each node that has coordinates lies; x grows to the east and y to the north."""

    points: dict[str, Point]
    geographic: bool
    """The points are kilometres from the map's centre, not the user's own x and y."""


def coordinates(instance: Instance) -> tuple[dict[str, Point], bool]:
    """The user's own coordinates of the nodes that have some, and whether they are (lat, lon) or (x, y)."""
    nodes: list[Customer | Site] = [*instance.customers, *instance.satellites, *instance.platforms]
    on_globe = {n.id: (n.lat, n.lon) for n in nodes if n.lat is not None and n.lon is not None}
    on_plane = {n.id: (n.x, n.y) for n in nodes if n.x is not None and n.y is not None}
    return (on_globe, True) if len(on_globe) > len(on_plane) else (on_plane, False)


def lay_out(instance: Instance) -> Layout:
    places, geographic = coordinates(instance)
    return Layout(_azimuthal_equidistant(places) if geographic else places, geographic)


def _azimuthal_equidistant(places: dict[str, Point]) -> dict[str, Point]:
    """Distances and directions from the centre are true, at any latitude and across the 180th meridian."""
    angles = {node: (math.radians(lat), math.radians(lon)) for node, (lat, lon) in places.items()}
    x = sum(math.cos(lat) * math.cos(lon) for lat, lon in angles.values())
    y = sum(math.cos(lat) * math.sin(lon) for lat, lon in angles.values())
    z = sum(math.sin(lat) for lat, _ in angles.values())
    centre_lat, centre_lon = math.atan2(z, math.hypot(x, y)), math.atan2(y, x)
    sin_centre, cos_centre = math.sin(centre_lat), math.cos(centre_lat)

    def project(lat: float, lon: float) -> Point:
        outward = math.cos(lat) * math.cos(lon - centre_lon)
        east = math.cos(lat) * math.sin(lon - centre_lon)
        north = cos_centre * math.sin(lat) - sin_centre * outward
        up = sin_centre * math.sin(lat) + cos_centre * outward
        distance = EARTH_RADIUS_KM * math.atan2(math.hypot(east, north), up)
        direction = math.atan2(north, east)
        return distance * math.cos(direction), distance * math.sin(direction)

    return {node: project(lat, lon) for node, (lat, lon) in angles.items()}
