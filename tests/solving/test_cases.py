"""Both heuristics against optima that enumeration found."""

import csv
import json
from pathlib import Path

import pytest

ROWS = list(csv.DictReader((Path(__file__).parents[1] / "cases" / "expected.csv").read_text().splitlines()))
METHODS = ("race", "vns")
ITERATIONS = 30_000


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["input"])
def test_expected_case(run_cli, cases_dir, row, method):
    status, out, err = run_cli(
        "solve", cases_dir / row["input"], "--method", method, "--iterations", ITERATIONS, "--json"
    )
    assert status == int(row["exit_status"])
    if status == 0:
        assert json.loads(out)["cost"] == pytest.approx(float(row["least_cost"]), abs=1e-4)
    else:
        assert row["message_names"] in err
        assert out == ""
