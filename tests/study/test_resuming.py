"""Saving, stopping and going on."""

import json
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

import lrp2e

SCENARIOS = "[[scenario]]\nclose = 'S1'\n[[scenario]]\nscale.demand = 10\n"


def saved_runs(folder):
    return {path.name: path.stat().st_mtime_ns for path in folder.glob("*-seed*.json")}


@contextmanager
def study_in_progress(*arguments, runs):
    """The command in a process of its own, once it has saved a run."""
    command = [sys.executable, "-m", "lrp2e", "study", *map(str, arguments), "--workers=1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            deadline = time.monotonic() + 120
            while not saved_runs(runs):
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.01)
            yield process
        finally:
            process.kill()


def test_a_second_call_repeats_nothing(study_file):
    path = study_file(SCENARIOS)
    first, second = lrp2e.study(path), lrp2e.study(path)
    assert (first.solved, first.reused, second.solved, second.reused) == (6, 0, 0, 6)
    assert second.rows == first.rows
    assert second.rows[1].plan.solution == first.rows[1].plan.solution
    more = lrp2e.study(path, seeds=3)
    assert (more.solved, more.reused) == (3, 6)


def test_each_run_is_saved_at_once(study_file, tmp_path):
    seen = []
    lrp2e.study(
        study_file(SCENARIOS),
        callback=lambda *counts: seen.append((*counts, len(saved_runs(tmp_path / "plan.runs")))),
    )
    assert seen == [(done, 6, done) for done in range(7)]


def test_a_stopped_study_ends_as_an_unbroken_one(study_file, tmp_path):
    path = study_file(SCENARIOS)
    stopped = lrp2e.study(path, callback=lambda done, _total: done == 2)
    assert stopped.interrupted
    assert [run.status for row in stopped.rows for run in row.runs].count("not run") == 4
    resumed = lrp2e.study(path)
    assert (resumed.solved, resumed.interrupted) == (4, False)
    assert resumed.rows == lrp2e.study(path, runs=tmp_path / "fresh").rows


def test_a_killed_study_keeps_its_finished_runs(study_file, tmp_path):
    path, runs = study_file(), tmp_path / "plan.runs"
    with study_in_progress(path, "--seeds=6", "--time-limit=0.3", runs=runs):
        pass
    before = saved_runs(runs)
    resumed = lrp2e.study(path, seeds=6, time_limit=0.3, workers=5)
    assert 0 < len(before) < 6
    assert (resumed.reused, resumed.solved) == (len(before), 6 - len(before))
    assert before.items() < saved_runs(runs).items()


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_writes_the_page_and_saves_no_half_run(study_file, tmp_path):
    """The first scenario is refused at once; the second would search for an hour."""
    path = study_file("baseline = false\n[[scenario]]\nscale.demand = 10\n[[scenario]]\nclose = 'S2'")
    runs = tmp_path / "plan.runs"
    with study_in_progress(path, "--time-limit=3600", runs=runs) as process:
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert process.returncode == 130 and "Traceback" not in errors
    assert "(not run)" in output
    assert "incomplete" in (runs / "study.html").read_text(encoding="utf-8")
    assert len(saved_runs(runs)) == 1


def test_a_changed_instance_is_noticed(study_file, tmp_path):
    path, city = study_file(), tmp_path / "city.json"
    before = lrp2e.study(path)
    content = json.loads(city.read_text())
    city.write_text(json.dumps(content, indent=4))
    assert lrp2e.study(path).solved == 0, "the layout of the file does not matter"
    content["platforms"][0]["opening_cost"] += 100
    city.write_text(json.dumps(content))
    with pytest.warns(lrp2e.InputWarning, match="the inputs of 1 row changed"):
        after = lrp2e.study(path)
    assert (after.solved, after.reused) == (2, 0)
    assert after.rows[0].best > before.rows[0].best + 50


def test_only_the_changed_scenario_runs_again(study_file):
    lrp2e.study(study_file("[[scenario]]\nname = 'Growth'\nscale.demand = 1.1"))
    path = study_file("[[scenario]]\nname = 'Growth'\nscale.demand = 1.2")
    with pytest.warns(lrp2e.InputWarning, match="run again: city, Growth$"):
        assert lrp2e.study(path).solved == 2
    with pytest.warns(lrp2e.InputWarning, match="2 rows"):
        assert lrp2e.study(path, iterations=301).solved == 4


@pytest.mark.parametrize(
    "damage", [lambda text: text[:200], lambda text: text.replace('"cost": ', '"cost": 1', 1)]
)
def test_a_damaged_run_is_made_again(study_file, tmp_path, damage):
    path = study_file()
    expected = lrp2e.study(path).rows
    victim = next((tmp_path / "plan.runs").glob("*-seed1.json"))
    victim.write_text(damage(victim.read_text()))
    (tmp_path / "plan.runs" / "lrp2e-study.json").write_text("[1")
    with pytest.warns(lrp2e.InputWarning, match="damaged"):
        again = lrp2e.study(path)
    assert (again.solved, again.rows) == (1, expected)
