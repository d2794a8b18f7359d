import shutil

import pytest

import lrp2e


@pytest.fixture
def small(cases_dir):
    """Six customers; S1 and P1 are leased already, S2, S3 and P2 are candidates."""
    return lrp2e.read(cases_dir / "status.json")


@pytest.fixture
def town():
    """Large enough that short runs with different seeds end differently."""
    return lrp2e.generate(40, 6, 2)


@pytest.fixture
def study_file(tmp_path, cases_dir):
    """study_file(text) writes plan.toml, about the small instance in city.json."""
    shutil.copy(cases_dir / "status.json", tmp_path / "city.json")

    def write(text=""):
        path = tmp_path / "plan.toml"
        path.write_text(f'instance = "city.json"\nseeds = 2\niterations = 300\n{text}', encoding="utf-8")
        return path

    return write
