"""What the TOML file means, and what a wrong one is told."""

import re

import pytest

from lrp2e import InputError
from lrp2e._study.study_file import parse_study, read_study

TOP = 'instance = "city.json"\n'


def scenarios_of(text):
    return parse_study(f"{TOP}[[scenario]]\n{text}", "plan.toml")[1]


@pytest.mark.parametrize(
    "text",
    [
        "scale.demand = 1.2",
        "scale = { demand = 1.2 }",
        "[scenario.scale]\ndemand = 1.2",
        '"scale.demand" = 1.2',
    ],
)
def test_every_spelling_of_a_nested_field_is_the_same(text):
    [scenario] = scenarios_of(text)
    assert (scenario.label, scenario.changes) == ("scale.demand = 1.2", {"scale.demand": 1.2})


@pytest.mark.parametrize(
    ("text", "field", "expected"),
    [
        ("sweep.scale.demand = { from = 0.1, to = 0.3, step = 0.1 }", "scale.demand", [0.1, 0.2, 0.3]),
        ("sweep.max_satellites = { from = 2, to = 4 }", "max_satellites", [2, 3, 4]),
        ("sweep.second_level.max_vehicles = [3, inf]", "second_level.max_vehicles", [3, None]),
        ("sweep.first_level.multiple_visits = [false, true]", "first_level.multiple_visits", [False, True]),
        ('sweep.close = ["S1", 7, ["S1", "007"]]', "close", [("S1",), ("7",), ("S1", "007")]),
    ],
)
def test_a_sweep_unrolls_on_top_of_the_other_changes(text, field, expected):
    scenarios = scenarios_of(f'open = "P1"\n{text}')
    assert [scenario.changes for scenario in scenarios] == [{"open": ("P1",), field: v} for v in expected]


@pytest.mark.parametrize(("text", "seeds"), [("3", (1, 2, 3)), ("[7, 0]", (7, 0))])
def test_seeds_are_a_count_or_a_list(text, seeds):
    assert parse_study(f"{TOP}seeds = {text}", "plan.toml")[0].seeds == seeds


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_is_read(tmp_path, encoding):
    path = tmp_path / "plan.toml"
    path.write_text(f'{TOP}name = "Zürich"\n', encoding=encoding, newline="\r\n")
    assert read_study(path)[0].name == "Zürich"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "plan.toml, instance: is missing"),
        (TOP + "seed = 3", "unknown field 'seed'; did you mean 'seeds'?"),
        (TOP + "[[scenarios]]", "did you mean 'scenario'?"),
        (TOP + "seeds = 0", "seeds: must be more than 0"),
        (TOP + "seeds = [1, 1]", "seeds: a seed is listed twice"),
        (TOP + "seeds = [-1]", "seeds: -1 is out of range"),
        (TOP + "seeds = 1e50", "from 1 to 10,000 seeds"),
        (TOP + 'method = "tabu"', "method: 'tabu' is not one of race, vns, exact"),
        (TOP + "time_limit = nan", "time_limit: NaN"),
        (TOP + "scenario = 3", "scenario: expected a list of tables"),
        (TOP + "scenario = [3]", "scenario 1: expected a table"),
        (TOP + "[scenario]\n[scenario]", "start each scenario with [[scenario]]"),
        (TOP + "[[scenario]]\nname = 'A'\n[[scenario]]\nname = 'A'", "name: 'A' is also scenario 1"),
        (r'instance = "C:\data\city.xlsx"', "write a path with /"),
        ("instance = city.json", "line 1: 'instance = city.json' is not valid TOML"),
        ("instance = \u201ccity.json\u201d", "use plain quotes"),
        pytest.param("a = " + "[" * 5000, "nested too deeply", id="deep list"),
        pytest.param("a" + '."b"' * 200_000 + " = 1", "nested too deeply", id="deep key"),
        pytest.param("#" * 1_000_001, "at most 1,000,000 characters", id="long file"),
    ],
)
def test_a_wrong_file_is_told_why(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        parse_study(text, "plan.toml")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("scale.demnd = 2", "scenario 1: unknown field 'scale.demnd'; did you mean 'scale.demand'?"),
        ("sweep.demand = [1]", "did you mean 'sweep.scale.demand'?"),
        ("name = 'Up'\nscale.demand = -1", "plan.toml, scenario 1 ('Up'), scale.demand: -1 is negative"),
        ("scale.demand = '20%'", "'20%' is text, not a number"),
        ("scale.demand = 1,2", "write decimals with a point"),
        ("scale.demand = 20%", "write 20% more as 1.2"),
        ("scale = 2", "scale: must name a field, as in scale.demand"),
        ("scale.demand = 2\n'scale.demand' = 3", "scale.demand: is given twice"),
        ("seeds = 5", "put it above the first scenario"),
        ("close = [S1]", "put text between quotes"),
        ("close = []", "close: names no site"),
        ("open = 'S1'\nsweep.close = ['S2', 'S1']", "close: 'S1' is also listed under open"),
        ("max_satellites = 2.5", "2.5 is not a whole number"),
        ("second_level.multiple_visits = true", "unknown field"),
        ("sweep.scale.demand = 2", "expected a list of values"),
        ("sweep.scale.demand = []", "lists no value"),
        ("sweep.scale.demand = [1, 1.0]", "sweep.scale.demand: a value is listed twice"),
        ("sweep.scale.demand = [1, -2]", "sweep.scale.demand: -2 is negative"),
        ("sweep.scale.demand = { from = 2, to = 1 }", "to = 1 is below from = 2"),
        ("sweep.scale.demand = { from = 1 }", "to: is missing"),
        ("sweep.scale.demand = { from = 1, to = 2, step = 0 }", "step: must be more than 0"),
        ("sweep.scale.demand = { from = 0, to = 1e99, step = 1e-300 }", "has over 1,000 values"),
        ("scale.demand = 1\nsweep.scale.demand = [2]", "is both set and swept"),
        ("sweep.scale.demand = [1]\nsweep.max_satellites = [2]", "one field at a time"),
    ],
)
def test_a_wrong_scenario_is_told_why(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        scenarios_of(text)


def test_all_faults_are_reported_at_once():
    with pytest.raises(InputError) as raised:
        parse_study("seeds = -1\n[[scenario]]\nclose = true\n[[scenario]]\nopn = 'S1'", "plan.toml")
    assert len(raised.value.problems) == 4
