"""The command, its tables and its page."""

import csv
import json
import pickle

import openpyxl
import pytest

import lrp2e
from lrp2e._report.numbers import number
from support.browser import open_page

HOSTILE = "=1+1</script><img src=x onerror=alert(1)>"
SCENARIOS = f"""
[[scenario]]
name = "{HOSTILE}"
close = "S1"
[[scenario]]
name = "Demand"
sweep.scale.demand = [1.2, 0.5, 10]
"""


def test_the_command_writes_every_format(study_file, tmp_path, run_cli):
    outputs = [f"--output={tmp_path}/out.{extension}" for extension in ("csv", "xlsx", "json", "html")]
    status, printed, _ = run_cli("study", study_file(SCENARIOS), *outputs, "--plans", tmp_path / "plans")
    result = lrp2e.study(tmp_path / "plan.toml")
    baseline, closed = result.rows[:2]
    assert status == 0
    assert number(closed.best) in printed and "(infeasible)" in printed

    document = json.loads((tmp_path / "out.json").read_text())
    assert document["scenarios"] == result.table()
    assert document["scenarios"][1]["against_baseline"] == pytest.approx(closed.best / baseline.best - 1)
    assert [row["open_share"] for row in document["sites"] if row["site"] == "S1"] == [1, 0, 1, 1]
    assert len(document["runs"]) == 10

    rows = list(csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert (rows[1]["scenario"], float(rows[1]["best"])) == (f"'{HOSTILE}", closed.best)
    workbook = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert workbook.sheetnames == ["scenarios", "sites", "runs"]
    assert (workbook["scenarios"]["B3"].value, workbook["scenarios"]["B3"].data_type) == (HOSTILE, "s")
    assert len(list((tmp_path / "plans").glob("*.html"))) == 4


@pytest.mark.parametrize("width", [1360, 390])
def test_the_page_shows_costs_the_sweep_and_the_sites(study_file, tmp_path, width):
    result = lrp2e.study(study_file(SCENARIOS))
    result.write(tmp_path / "study.html")
    with open_page(tmp_path / "study.html", width=width) as page:
        rows = page.locator("#scenarios tbody tr").all_inner_texts()
        assert HOSTILE in rows[1] and number(result.rows[1].best) in rows[1]
        assert "infeasible" in rows[4]
        assert "without S1" in page.locator("td.sites").nth(1).text_content()
        assert [
            text for text in page.locator(".sweep circle title").all_text_contents() if "best" in text
        ] == [f"best: {number(row.best)} at {number(row.value)}" for row in (result.rows[3], result.rows[2])]
        assert "No feasible plan at 10." in page.locator(".sweep").inner_text()
        column = page.locator(".shares th[scope=col]").all_inner_texts().index("S1")
        assert page.locator(".shares tfoot td").all_inner_texts()[column] == "75%"
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_result_pickles_and_shows_in_a_notebook(study_file):
    result = lrp2e.study(study_file(SCENARIOS))
    assert pickle.loads(pickle.dumps(result)) == result
    html = result._repr_html_()
    assert "&lt;img" in html and "<img" not in html and "<style" not in html


def test_an_instance_needs_no_study_file(cases_dir, tmp_path, run_cli, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, printed, _ = run_cli("study", cases_dir / "tables", "--iterations=100")
    assert status == 0 and "3/3" in printed
    assert (tmp_path / "tables.runs" / "study.html").exists()


def test_a_study_without_any_plan_exits_with_1(cases_dir, tmp_path, run_cli):
    outputs = [f"--output={tmp_path}/out.{extension}" for extension in ("xlsx", "html")]
    status, printed, _ = run_cli("study", cases_dir / "oversize-demand.json", "--runs", tmp_path, *outputs)
    assert status == 1 and "(infeasible)" in printed


@pytest.mark.parametrize(
    ("option", "target", "message"),
    [
        ("--output", "out.png", "must end in one of .html .csv .xlsx .json"),
        ("--output", "missing/out.html", "does not exist"),
        ("--output", "city.json", "would overwrite the input"),
        ("--runs", "city.json", "cannot write"),
        ("--plans", "city.json", "cannot write"),
    ],
)
def test_a_bad_path_is_refused_before_any_run(study_file, tmp_path, run_cli, option, target, message):
    status, _, errors = run_cli("study", study_file(), option, tmp_path / target)
    assert status == 2 and message in errors
    assert not list(tmp_path.rglob("*-seed*"))
