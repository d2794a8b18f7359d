"""Anneal the vans' routes under a fixed design."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from lrp2e_ref.control.budget import Budget
from lrp2e_ref.control.random import Random
from lrp2e_ref.model.evaluation import (
    SITES,
    evaluate,
    heaviest_weights,
    running_cost,
    starting_weights,
    whole_weights,
)
from lrp2e_ref.model.problem import MAX_TOTAL_COST
from lrp2e_ref.model.solution import Solution
from lrp2e_ref.race_search.ruin import ruin_and_recreate

COOLING_STEPS = 64
COLD_FROM = 40
"""Only plans after this cooling step count as results, so that a child differs from its parent."""
BROKEN_SHARE = 0.35
"""The share of iterations in which a limit should be broken; its weight adapts to that."""
ADAPTATION = 0.2
URGENT_RISE = 0.08


@dataclass
class Course:
    satellites: list[int]
    focus: list[int]
    """The customers around which strings are removed."""
    iterations: int
    allowed: int
    hottest: float
    coldest: float


class Annealing:
    def __init__(
        self, solution: Solution, course: Course, exact_weights: list[float], random: Random
    ) -> None:
        self.problem, self.course, self.random = solution.problem, course, random
        self.current = solution
        self.best: Solution | None = None
        self.exact_weights = exact_weights
        self.temperature = course.hottest
        self.done = 0

    def weights(self) -> list[int]:
        return whole_weights(self.problem, self.exact_weights)

    def result(self) -> Solution:
        return Solution.of(self.problem, self.best.plan()) if self.best else self.current

    def anneal(self, budget: Budget) -> Iterator[bool]:
        """Yield after each iteration whether it was accepted."""
        cooling = self.course.coldest / self.course.hottest
        for _ in range(COOLING_STEPS.bit_length() - 1):
            cooling = math.sqrt(cooling)
        for step in range(1, COOLING_STEPS + 1):
            excesses = []
            while self.done < self.course.iterations * step // COOLING_STEPS:
                if self.done == self.course.allowed or budget.expired():
                    return
                accepted = self._iterate()
                if step > COLD_FROM and (not self.best or self._rank(self.current) < self._rank(self.best)):
                    self.best = self.current
                excesses.append(evaluate(self.current).excess)
                yield accepted
            if excesses:
                self._adapt(excesses, cold=step > COLD_FROM)
            self.temperature *= cooling

    def _iterate(self) -> bool:
        weights = self.weights()
        tolerance = int(min(self.temperature * self.random.exponential(), MAX_TOTAL_COST))
        bar = running_cost(self.current, weights) + tolerance
        candidate = self.current.copy()
        centre = self.random.choice(self.course.focus)
        accepted = ruin_and_recreate(candidate, centre, self.course.satellites, bar, weights, self.random)
        if accepted:
            self.current = candidate
        self.done += 1
        return accepted

    def _rank(self, solution: Solution) -> tuple[int, int]:
        return evaluate(solution).rank(self.problem)

    def _adapt(self, excesses: list[list[int]], cold: bool) -> None:
        """Steer each weight towards its share of broken iterations; only up while a result is overdue."""
        urgent = cold and not (self.best and evaluate(self.best).feasible)
        starting, heaviest = starting_weights(self.problem), heaviest_weights(self.problem)
        for kind in range(SITES):
            share = sum(excess[kind] > 0 for excess in excesses) / len(excesses)
            change = 1 + (URGENT_RISE * share if urgent else ADAPTATION * (share - BROKEN_SHARE))
            lowest, highest = starting[kind] / 1000, max(starting[kind], float(heaviest[kind]))
            self.exact_weights[kind] = min(max(self.exact_weights[kind] * change, lowest), highest)
