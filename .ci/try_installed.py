"""Tries out an installed lrp2e without its extras: the demo, both engines and a study.

Run it in an empty folder with the Python of the environment under test. cibuildwheel runs it too.
"""

import json
import subprocess
import sys
import sysconfig
from pathlib import Path

import lrp2e


def run(*arguments: str) -> str:
    command = Path(sysconfig.get_path("scripts"), "lrp2e")
    return subprocess.run([command, *arguments], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def main() -> None:
    package = Path(lrp2e.__file__).resolve().parent
    assert package.is_relative_to(Path(sys.prefix).resolve()), f"{package} is not the installed package"
    assert (package / "py.typed").exists() and (package / "_core.pyi").exists(), "the types are missing"

    run("demo")
    assert any(Path().glob("*.html")), "the demo wrote no report"

    run("generate", "--customers=12", "--satellites=3", "--platforms=2", "--output=small.json")
    for method in ("race", "vns"):
        options = ["solve", "small.json", "--json", f"--method={method}", "--iterations=300"]
        cpp, python = (json.loads(run(*options, f"--engine={engine}")) for engine in ("cpp", "python"))
        assert (cpp["run"]["engine"], python["run"]["engine"]) == ("cpp", "python")
        for field in ("cost", "first_level", "second_level"):
            assert cpp[field] == python[field], f"{method}: the engines differ in {field}"

    run("study", "small.json", "--seeds=2", "--iterations=300", "--output=study.html")
    assert Path("study.html").exists(), "the study wrote no page"
    print(f"lrp2e works on Python {sys.version.split()[0]}")


if __name__ == "__main__":
    main()
