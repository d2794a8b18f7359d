"""race and vns on generated instances unlike the public ones, which no tuning has seen: about 2 minutes.

There are no reference values, so gaps are to the best plan of any run here.
"""

import harness
import lrp2e
from contest import compete
from harness import Row, grouped
from public_tables import SECONDS_PER_CUSTOMER

SHAPES: dict[str, Row] = {
    "tight site capacities": {"satellites": 12, "capacity_ratio": 1.2},
    "many cheap sites": {"satellites": 60, "opening_factor": 0.1},
    "very dear sites": {"satellites": 12, "opening_factor": 10},
    "long routes": {"satellites": 12, "stops_per_route": 50},
}
RUNS = [("race", 1), ("race", 2), ("race", 3), ("vns", 1)]


def measure(case: Row) -> Row:
    return compete(lrp2e.generate(case["customers"], platforms=3, seed=11, **SHAPES[case["shape"]]), case)


def main() -> None:
    parser = harness.parser(__doc__, "generated")
    parser.add_argument("--customers", type=int, default=120)
    options = parser.parse_args()
    common = {"customers": options.customers, "time_limit": options.customers * SECONDS_PER_CUSTOMER}
    cases = [
        common | {"shape": shape, "method": method, "seed": seed} for shape in SHAPES for method, seed in RUNS
    ]
    journal = harness.Journal(options)
    table = []
    for shape, runs in grouped(journal.run(measure, cases), "shape").items():
        best = min((row["cost"] for row in runs if row["feasible"]), default=0)
        gaps = (f"{harness.gap(row['cost'], best):.2f}%" if row["feasible"] else "no plan" for row in runs)
        table.append([shape, *gaps])
    journal.print_heading(f"Generated instances of {options.customers} customers, at equal time on two cores")
    harness.print_table(["instance", *(f"{method}, seed {seed}" for method, seed in RUNS)], table)


if __name__ == "__main__":
    main()
