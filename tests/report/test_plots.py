"""Matplotlib plots and picture files."""

from xml.etree import ElementTree

import matplotlib
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import lrp2e
from lrp2e import Progress, plot
from lrp2e._model.solution import Run
from support.plans import (
    infeasible_result,
    next_fit_plan,
    result_of,
    small_instance,
    small_result,
    without_coordinates,
)

matplotlib.use("agg")
AWKWARD = ("C1", "C2", "C3", "</text>&", r"$\oops{$", "=1+1", "_hidden")
HISTORY = (Progress(0, 0.1, 100, False), Progress(5, 0.2, 300, True), Progress(9, 0.5, 231, True))


@pytest.fixture
def ax():
    return Figure(figsize=(9, 7)).add_subplot()


def svg_texts(result, folder):
    result.write(folder / "plan.svg")
    return [text.text for text in ElementTree.parse(folder / "plan.svg").iterfind(".//{*}text")]


def test_the_map_draws_both_levels_on_the_given_axes(ax):
    assert plot.plan(small_result(), ax) is ax
    lines = {c.get_gid(): [s.tolist() for s in c.get_segments()] for c in ax.collections if c.get_gid()}
    assert lines["first-level"] == [[[10, 0], [0, 0], [20, 0], [10, 0]]]
    assert lines["second-level"] == [[[0, 0], [0, 3], [4, 3], [0, 0]], [[20, 0], [20, 5]]]
    assert {text.get_text() for text in ax.texts} == {"P1", "S1", "S2", "S3"}
    assert ax.get_aspect() == 1


def test_places_on_one_line_far_from_the_origin_fill_the_frame(ax):
    """Coordinates in metres, as in UTM."""
    instance = lrp2e.Instance(
        [{"id": "C", "x": 500_000, "y": 5_400_000, "demand": 1}],
        [{"id": "S", "x": 500_100, "y": 5_400_000}],
        second_level={"capacity": 1},
    )
    plot.plan(result_of(instance, next_fit_plan(instance)), ax)
    assert ax.get_xlim() == pytest.approx((499_992, 500_108), abs=1)
    assert 30 < ax.viewLim.height < 100


def test_labels_can_be_left_out(ax):
    assert not plot.plan(small_result(), ax, labels=False).texts


def test_without_axes_a_plot_gets_a_figure_of_its_own():
    first, second = plot.costs(small_result()), plot.costs(small_result())
    assert first.figure is not second.figure
    assert pyplot.gcf() is second.figure
    pyplot.close("all")


def test_bars_show_costs_and_loads(ax):
    assert [bar.get_width() for bar in plot.costs(small_result(), ax).patches] == [100, 7, 80, 20, 2, 22]
    ax.clear()
    assert [text.get_text() for text in plot.loads(small_result(), ax).texts] == [
        "4.30",
        "0.30 (4% full)",
        "4 (50% full)",
    ]


def test_convergence_skips_infeasible_plans_and_runs_to_the_end(ax):
    result = small_result(history=HISTORY, run=Run("race", "cpp", 1, 20, 2.0))
    assert plot.convergence(result, ax).lines[0].get_xydata().tolist() == [[0.2, 300], [0.5, 231], [2, 231]]


def test_a_plot_without_its_data_says_what_is_missing(ax):
    with pytest.raises(lrp2e.InputError, match="no history"):
        plot.convergence(small_result(), ax)
    with pytest.raises(lrp2e.InputError, match="needs coordinates"):
        plot.plan(small_result(without_coordinates(small_instance())), ax)


@pytest.mark.parametrize("draw", [plot.plan, plot.costs, plot.loads])
def test_an_infeasible_plan_is_marked_and_ids_are_not_formulas(ax, draw):
    draw(infeasible_result(small_instance(AWKWARD, name=r"$\oops{$")), ax)
    assert ax.get_title().startswith("INFEASIBLE")
    ax.figure.draw_without_rendering()  # Raises if a text is parsed as mathematics.


def test_ids_stay_text_in_an_svg_file(tmp_path):
    assert set(AWKWARD[3:]) <= set(svg_texts(small_result(small_instance(AWKWARD)), tmp_path))


def test_a_picture_is_repeatable_and_leaves_no_figure_open(tmp_path):
    result = small_result(small_instance(geographic=True))
    assert "1 km" in svg_texts(result, tmp_path)
    result.write(tmp_path / "again.svg")
    assert (tmp_path / "again.svg").read_bytes() == (tmp_path / "plan.svg").read_bytes()
    assert not pyplot.get_fignums()


def test_letters_that_the_font_lacks_give_one_warning(tmp_path):
    with pytest.warns(lrp2e.InputWarning, match="font lacks") as raised:
        small_result(small_instance(name="東京都")).write(tmp_path / "plan.png")
    assert len(raised) == 1
    assert pyplot.imread(tmp_path / "plan.png").shape[1] > 1000
