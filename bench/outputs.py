"""How long it takes to generate a large instance and to write its plan in each format.

python bench/outputs.py [--customers 10000] [--time-limit 5]
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import lrp2e


def best_of_three(action: Callable[[], object]) -> float:
    seconds = []
    for _ in range(3):
        started = time.perf_counter()
        action()
        seconds.append(time.perf_counter() - started)
    return min(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--customers", type=int, default=10_000)
    parser.add_argument("--time-limit", type=float, default=5)
    options = parser.parse_args()

    generate = partial(lrp2e.generate, options.customers, 100, 10)
    print(f"| {options.customers:,} customers | seconds, best of 3 | MB |\n|---|--:|--:|")
    print(f"| generate | {best_of_three(generate):.2f} | |")
    result = lrp2e.solve(generate(), time_limit=options.time_limit)
    with tempfile.TemporaryDirectory() as folder:
        for extension in (".html", ".json", ".csv", ".xlsx", ".png", ".svg"):
            path = Path(folder, "plan" + extension)
            seconds = best_of_three(partial(result.write, path))
            print(f"| write `{extension}` | {seconds:.2f} | {path.stat().st_size / 1e6:.1f} |")


if __name__ == "__main__":
    main()
