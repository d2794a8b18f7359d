"""The projection of latitude and longitude, and GeoJSON."""

import json
import math
from itertools import combinations

import pytest

import lrp2e
from lrp2e._model.distances import leg_distances
from lrp2e._report.projection import lay_out
from support.plans import (
    infeasible_result,
    next_fit_plan,
    result_of,
    small_instance,
    small_result,
    without_coordinates,
)


def instance_at(depot, *places):
    return lrp2e.Instance(
        [{"id": f"C{i}", "lat": lat, "lon": lon, "demand": 1} for i, (lat, lon) in enumerate(places)],
        [{"id": "S", "lat": depot[0], "lon": depot[1]}],
        second_level={"capacity": 9},
    )


def geojson(result, folder):
    result.write(folder / "plan.geojson")
    return json.loads((folder / "plan.geojson").read_bytes().decode("utf-8"))


@pytest.mark.parametrize(
    "places",
    [
        [(69.6, 18.9), (69.9, 19.8), (69.3, 19.9), (69.5, 18.0)],
        [(-16.8, 179.9), (-16.5, -179.8), (-17.0, -179.9), (-16.6, 179.5)],
        [(89.8, 0), (89.7, 120), (89.9, -100), (90, 0)],
    ],
    ids=["arctic", "180th meridian", "pole"],
)
def test_distances_on_the_map_are_true(places):
    instance = instance_at(*places)
    points = lay_out(instance).points
    for one, other in combinations(points, 2):
        true = leg_distances(instance, instance.second_level, [one], [other])[0]
        assert math.dist(points[one], points[other]) == pytest.approx(true, rel=1e-4)


def test_north_is_up_and_east_is_right():
    points = lay_out(instance_at((-33.9, 151.2), (-33.8, 151.2), (-33.9, 151.3))).points
    (x, y), north, east = points["S"], points["C0"], points["C1"]
    assert (north[0] - x, north[1] - y) == pytest.approx((0, 11.12), abs=0.02)
    assert (east[0] - x, east[1] - y) == pytest.approx((9.23, 0), abs=0.02)


def test_features_hold_the_plan_with_longitude_first(tmp_path):
    ids = ("</script>", "007", "C3", "S1", "S2", "S3", "Zürich")
    document = geojson(small_result(small_instance(ids, geographic=True)), tmp_path)
    assert document["type"] == "FeatureCollection"
    assert "crs" not in document
    assert all(feature.keys() == {"type", "geometry", "properties"} for feature in document["features"])
    truck, van, _, *points = document["features"]
    assert van["geometry"] == {
        "type": "LineString",
        "coordinates": [[10, 60], [10, 60.03], [10.04, 60.03], [10, 60]],
    }
    assert (truck["properties"]["level"], van["properties"]["sequence"]) == ("first", ["</script>", "007"])
    by_id = {point["properties"]["id"]: point for point in points}
    assert by_id.keys() == set(ids)
    assert by_id["007"]["geometry"] == {"type": "Point", "coordinates": [10.04, 60.03]}
    assert by_id["007"]["properties"].items() >= {"facility": "S1", "route": 1, "stop": 2}.items()
    assert [by_id[site]["properties"]["open"] for site in ("S1", "S3")] == [True, False]


def test_a_line_is_cut_at_the_180th_meridian(tmp_path):
    instance = instance_at((10, 179), (14, -177))
    route = geojson(result_of(instance, next_fit_plan(instance)), tmp_path)["features"][0]
    assert route["geometry"] == {
        "type": "MultiLineString",
        "coordinates": [[[179, 10], [180, 11]], [[-180, 11], [-177, 14], [-180, 11]], [[180, 11], [179, 10]]],
    }


def test_what_has_no_coordinates_has_a_null_geometry(tmp_path):
    result = small_result(without_coordinates(small_instance(geographic=True), ["P1"]))
    features = geojson(result, tmp_path)["features"]
    assert [f["properties"]["kind"] for f in features if f["geometry"] is None] == ["route", "platform"]


def test_an_infeasible_plan_says_so_on_every_feature(tmp_path):
    document = geojson(infeasible_result(small_instance(geographic=True)), tmp_path)
    assert document["feasible"] is False
    assert "customer C2 is not visited" in document["violations"]
    assert {feature["properties"]["plan"] for feature in document["features"]} == {"INFEASIBLE"}
