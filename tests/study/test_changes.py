"""Each change alters its own numbers and no others."""

from dataclasses import replace

import numpy as np
import pytest

import lrp2e
from lrp2e._study.changes import apply
from lrp2e._study.store import key_of

OPTIONS = {"method": "race", "iterations": 100, "time_limit": None, "threads": 1}


def numbers(instance):
    parts = {node.id: node for node in (*instance.customers, *instance.satellites, *instance.platforms)}
    parts |= {"first": instance.first_level, "second": instance.second_level}
    flat = {f"{name}.{field}": value for name, part in parts.items() for field, value in vars(part).items()}
    return flat | {"max_satellites": instance.max_satellites, "max_platforms": instance.max_platforms}


@pytest.fixture
def tiny():
    return lrp2e.Instance(
        [{"id": "C", "demand": 3, "x": 0, "y": 0}],
        [
            {
                "id": "S",
                "x": 1,
                "y": 0,
                "capacity": 10,
                "opening_cost": 20,
                "handling_cost": 1,
                "status": "open",
            }
        ],
        [{"id": "P", "x": 2, "y": 0, "opening_cost": 30, "handling_cost": 2}],
        second_level={"capacity": 5, "fixed_cost": 4, "max_vehicles": 2},
        first_level={"capacity": 9, "fixed_cost": 6, "cost_per_distance": 3},
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"scale.demand": 1.1}, {"C.demand": 3.3}),
        ({"scale.opening_cost": 2}, {"S.opening_cost": 40, "P.opening_cost": 60}),
        ({"scale.satellite_opening_cost": 0}, {"S.opening_cost": 0}),
        ({"scale.opening_cost": 2, "scale.platform_opening_cost": 0.5}, {"S.opening_cost": 40}),
        ({"scale.handling_cost": 3}, {"S.handling_cost": 3, "P.handling_cost": 6}),
        (
            {"scale.vehicle_cost": 2, "second_level.fixed_cost": 5},
            {"first.fixed_cost": 12, "second.fixed_cost": 10},
        ),
        ({"scale.travel_cost": 2}, {"first.cost_per_distance": 6, "second.cost_per_distance": 2}),
        ({"scale.satellite_capacity": 2, "scale.platform_capacity": 2}, {"S.capacity": 20}),
        ({"close": ("S",), "open": ("P",)}, {"S.status": "closed", "P.status": "open"}),
        ({"candidate": ("S",)}, {"S.status": "candidate"}),
        ({"max_satellites": 1, "max_platforms": 2}, {"max_satellites": 1, "max_platforms": 2}),
        (
            {"second_level.max_vehicles": None, "first_level.capacity": 7},
            {"second.max_vehicles": None, "first.capacity": 7},
        ),
    ],
)
def test_a_change_alters_only_its_own_numbers(tiny, changes, expected):
    changed = apply(tiny, changes)
    assert dict(numbers(changed).items() - numbers(tiny).items()) == expected
    assert key_of(changed, OPTIONS) != key_of(tiny, OPTIONS)


def test_the_key_follows_one_entry_of_a_matrix(tiny):
    def with_road(length):
        distances = lrp2e.Distances(("C", "S"), np.array([[0, length], [1, 0]]))
        return replace(tiny, second_level=replace(tiny.second_level, distances=distances))

    assert key_of(with_road(1), OPTIONS) == key_of(with_road(1), OPTIONS) != key_of(with_road(2), OPTIONS)


def test_the_key_ignores_what_cannot_change_a_result(tiny):
    timed = OPTIONS | {"time_limit": 1.0}
    assert key_of(replace(tiny, name="other"), OPTIONS | {"threads": 4}) == key_of(tiny, OPTIONS)
    assert key_of(tiny, timed | {"threads": 4}) != key_of(tiny, timed)
