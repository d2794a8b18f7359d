"""How the race changes as its budget is spent."""

import math
from typing import NamedTuple

from lrp2e_ref.race_search.population import Niches


class Stage(NamedTuple):
    until: float
    """The share of the budget at which the stage ends."""
    size: float
    """The population's relative size."""
    per_sites: int
    difference: float
    """The share of customers in which two members of one design must differ; over 1 allows only one."""
    effort: float
    """A task's iterations for each customer that it works on."""
    survey: float
    redesign: float
    crossover: float
    """These three are shares of the tasks; the rest are reheats."""


STAGES = [
    Stage(0.15, 1.5, 3, 2.0, 20, 0.10, 0.80, 0.0),
    Stage(0.45, 1.5, 3, 2.0, 45, 0.02, 0.50, 0.1),
    Stage(0.68, 1.1, 6, 0.25, 80, 0.0, 0.15, 0.6),
    Stage(0.88, 0.6, 100, 0.10, 60, 0.0, 0.05, 0.7),
    Stage(math.inf, 0.3, 100, 0.03, 60, 0.0, 0.0, 0.5),
]


def ratio(a: int, b: int) -> float:
    return float(a) / float(b)


def stage_at(progress: float) -> Stage:
    return next(stage for stage in STAGES if progress < stage.until)


def run_scale(planned: int, customers: int) -> float:
    """1 for a run of 50,000 iterations a customer. Population and anneals each grow by this factor."""
    return min(100.0, math.sqrt(ratio(planned, customers) / 50_000))


def niches(stage: Stage, planned: int, customers: int) -> Niches:
    size = min(max(22 * stage.size * run_scale(planned, customers), 1 if customers > 1000 else 2), 100)
    return Niches(int(size), stage.per_sites, 1 + int(stage.difference * customers))


def task_length(stage: Stage, planned: int, customers: int, worked: float) -> int:
    """The iterations of a task that works on this many customers."""
    wanted = stage.effort * max(0.5, run_scale(planned, customers)) * worked
    return max(4, int(min(wanted, ratio(planned, 40))))
