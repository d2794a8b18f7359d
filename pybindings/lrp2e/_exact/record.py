"""The best plan and the best bound so far, which another thread may read at any time."""

import math
from typing import NamedTuple

from lrp2e._check import check
from lrp2e._model.instance import Instance
from lrp2e._model.solution import Evaluation, Solution


class Standing(NamedTuple):
    solution: Solution | None = None
    cost: float = math.inf
    lower_bound: float = 0.0
    """Infinite once it is certain that nothing is cheaper than `cost`."""


class Record:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.standing = Standing()

    def offer(self, solution: Solution) -> Evaluation:
        """Keep the plan if `check` finds it feasible and cheaper."""
        evaluation = check(self._instance, solution)
        if evaluation.feasible and evaluation.cost < self.standing.cost:
            self.standing = self.standing._replace(solution=solution, cost=evaluation.cost)
        return evaluation

    def set_bound(self, lower_bound: float) -> None:
        self.standing = self.standing._replace(lower_bound=float(lower_bound))
