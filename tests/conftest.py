"""Fixtures that every test folder shares."""

import os
import signal
from pathlib import Path

import pytest

TESTS = Path(__file__).parent


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_arrives():
    """A shell's background jobs, such as CI's, start with SIGINT ignored, and pass that on."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.fixture(scope="session")
def instances_dir():
    """The public benchmark files, which are other people's and so not part of this repository."""
    folder = Path(os.environ.get("LRP2E_INSTANCES") or TESTS.parent.parent / "shared" / "instances")
    if not folder.is_dir():
        give_up = pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip
        give_up(f"no public instances in {folder}: set LRP2E_INSTANCES to their folder")
    return folder.resolve()


@pytest.fixture(scope="session")
def cases_dir():
    return TESTS / "cases"


@pytest.fixture
def run_cli(capsys):
    """Run the command line in this process: run_cli("solve", path) -> (exit status, stdout, stderr)."""
    from lrp2e._cli import main

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as left:
            main([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        return left.value.code or 0, captured.out, captured.err

    return run
