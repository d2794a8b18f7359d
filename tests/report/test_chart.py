"""The SVG line chart and the formatting of numbers."""

import math
import re

import pytest

from lrp2e._report.chart import Series, line_chart
from lrp2e._report.numbers import number


def chart(points, **style):
    return line_chart(Series("<cost>", points, **style), x_label="a & b", y_label="y")


def y_labels(points):
    return re.findall(r'text-anchor="end">([^<]*)', chart(points))


def test_points_are_placed_between_round_ticks():
    points = [(0, 200), (5, 150), (10, 100)]
    assert 'd="M0.0 0.0L50.0 50.0L100.0 100.0"' in chart(points)
    assert 'd="M0.0 0.0H50.0V50.0H100.0V100.0"' in chart(points, steps=True)
    assert y_labels(points) == ["100", "120", "140", "160", "180", "200"]


@pytest.mark.parametrize(
    "values", [(0, 0), (7, 7), (-3, -3), (1e-9, 3e-9), (0.1, 0.3), (89075, 89076), (2e6, 9e6), (1e90, 3e90)]
)
def test_ticks_are_few_short_and_distinct_at_any_magnitude(values):
    labels = y_labels(list(enumerate(values)))
    assert 2 <= len(set(labels)) == len(labels) <= 8
    assert max(map(len, labels)) <= 13


def test_text_is_escaped_and_nothing_is_drawn_without_points():
    assert "&lt;cost&gt;" in chart([(1, 2)])
    assert "a &amp; b" in chart([(1, 2)])
    assert chart([]) == chart([(1, math.inf)]) == ""


def test_numbers_read_well():
    assert [number(v) for v in (89075.0, 1234.5, 0.000123456, 0, 3e40)] == [
        "89,075",
        "1,234.50",
        "0.000123",
        "0",
        "3e+40",
    ]
    assert number(105, like=1259.18) == "105.00"
