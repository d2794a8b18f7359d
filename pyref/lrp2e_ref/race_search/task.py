"""One unit of work: make a starting plan in one of six ways, then anneal it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from lrp2e_ref.control.budget import Budget
from lrp2e_ref.control.random import Random
from lrp2e_ref.model.evaluation import (
    KINDS,
    SITE_LOAD,
    SITES,
    Weights,
    evaluate,
    starting_weights,
    whole_weights,
)
from lrp2e_ref.model.problem import SECOND, Problem
from lrp2e_ref.model.records import Step
from lrp2e_ref.model.solution import Solution
from lrp2e_ref.race_search.annealing import Annealing, Course
from lrp2e_ref.race_search.crossover import region, transplant
from lrp2e_ref.race_search.design import Design, DesignKey, design_key, satellites_of
from lrp2e_ref.race_search.districts import Districts
from lrp2e_ref.race_search.layout import adapt, lay_out, troubled_customers
from lrp2e_ref.race_search.population import Member
from lrp2e_ref.race_search.survey import Leads, Tried, random_design, survey
from lrp2e_ref.race_search.trucks import polish_trucks

# The ways to start, and their temperatures in typical legs.
HEATS = {
    "survey": 0.5,  # a long survey, then routes from nothing
    "lead": 0.5,  # the best design that a survey met but nobody tried
    "redesign": 0.5,  # a short survey around the parent's design
    "reheat": 0.9,  # one region of the parent
    "crossover": 0.3,  # the parent, with the donor's vans in one region
    "repair": 0.5,  # more time for a cheap but infeasible plan
}
COLDEST = 0.02
FRESH_LAYOUT_UP_TO = 250


@dataclass
class Task:
    """Holds all that its result depends on, so any thread could run it at any time."""

    number: int
    seed: int
    must_yield: bool
    """The run has no plan yet."""
    region_size: int
    origin: str = "survey"
    first_iteration: int = 0
    iterations: int = 0
    allowed: int = 0
    repairs: int = 0
    parent: Member | None = None
    donor: Member | None = None
    design: Design = field(default_factory=list)
    tried: Tried = field(default_factory=Counter)
    best_cost: int | None = None
    """Of the run, when the task was set."""

    # The result.
    done: int = 0
    design_key: DesignKey = frozenset()
    leads: Leads = field(default_factory=dict)
    child: Member | None = None


def usual_weights(problem: Problem) -> list[float]:
    return [weight / 6 for weight in starting_weights(problem)]


def typical_leg(problem: Problem) -> float:
    """The mean cost of driving to a customer's fifth neighbour."""
    second = problem.levels[SECOND]
    total = 0
    for customer in range(second.stop_count):
        if nearest := problem.neighbours(customer)[:5]:
            total += min(second.distance(customer, nearest[-1]), second.metric.longest())
    return problem.mean_travel_cost * max(total / (second.stop_count * second.mean_distance), 0.005)


class Worker:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.budget = problem, budget
        self.districts = Districts(problem)
        self.typical_leg = typical_leg(problem)

    def run(self, task: Task) -> Iterator[Step]:
        if task.allowed and not self.budget.expired():
            yield from self._attempt(task)
        if task.must_yield and not task.child:
            # Out of time before the first iteration. This plan does not depend on how far the attempt got.
            solution = lay_out(self.problem, self.districts, random_design(self.problem, Random(task.seed)))
            task.leads.clear()
            task.child = Member(polish_trucks(solution), usual_weights(self.problem))

    def _attempt(self, task: Task) -> Iterator[Step]:
        random = Random(task.seed)
        weights = self._inherited_weights(task)
        design = self._choose_design(task, random)
        if self.budget.expired():
            return
        solution, focus = self._prepare(task, design, whole_weights(self.problem, weights), random)
        hottest, coldest = HEATS[task.origin] * self.typical_leg, COLDEST * self.typical_leg
        course = Course(satellites_of(design), focus, task.iterations, task.allowed, hottest, coldest)
        annealing = Annealing(solution, course, weights, random)
        for accepted in annealing.anneal(self.budget):
            yield _record(task, annealing, accepted)
        task.done = annealing.done
        if task.done:
            task.design_key = design_key(design)
            task.child = Member(polish_trucks(annealing.result()), annealing.exact_weights)

    def _inherited_weights(self, task: Task) -> list[float]:
        """A feasible parent's weights are pulled back towards the usual; an infeasible one's keep rising."""
        usual = usual_weights(self.problem)
        if not task.parent:
            return usual
        weights = list(task.parent.weights)
        if task.parent.rank[0] == 0:
            weights = [min(max(own, norm / 10), norm * 2) for own, norm in zip(weights, usual, strict=True)]
        if task.origin in ("lead", "redesign"):
            weights[SITE_LOAD] = usual[SITE_LOAD]
        return weights

    def _choose_design(self, task: Task, random: Random) -> Design:
        start = task.design or (task.parent.design if task.parent else random_design(self.problem, random))
        if task.origin not in ("survey", "redesign"):
            return start
        # The survey gets about as long as the anneal that follows it, or a share of that.
        wide = task.origin == "survey"
        step_work = len(self.districts.demands) * len(satellites_of(start)) + 100
        work = min(task.iterations * (1000 if wide else 150), 10_000_000)
        most = min(work // step_work, (200 if wide else 10) * len(self.problem.levels[SECOND].depots))
        steps = most if wide else random.between(1, 1 + most)
        return survey(self.problem, self.districts, start, steps, task.tried, task.leads, random, self.budget)

    def _prepare(
        self, task: Task, design: Design, weights: Weights, random: Random
    ) -> tuple[Solution, list[int]]:
        """The plan to start from, and the customers to work on."""
        problem, customers = self.problem, len(self.problem.demands)
        new_design = task.origin in ("lead", "redesign")
        if not task.parent or (new_design and customers <= FRESH_LAYOUT_UP_TO and random.chance(0.5)):
            return lay_out(problem, self.districts, design), list(range(customers))
        if new_design:
            solution, focus = adapt(problem, self.districts, task.parent.plan, design)
        else:
            solution, focus = Solution.of(problem, task.parent.plan), []
        if task.donor:
            centre = random.below(customers)
            around = region(problem, centre, random.between(1 + task.region_size // 4, task.region_size))
            focus = transplant(solution, task.donor.plan, around, satellites_of(design), weights)
        if not focus:
            centre = random.choice(troubled_customers(solution) or range(customers))
            focus = region(problem, centre, task.region_size)
        return solution, focus


def _record(task: Task, annealing: Annealing, accepted: bool) -> Step:
    details = {"task": task.number, "temperature": annealing.temperature}
    details |= {f"{KINDS[kind]}_weight": annealing.weights()[kind] for kind in range(SITES)}
    now, plan = evaluate(annealing.current), annealing.current.plan()
    iteration = task.first_iteration + annealing.done
    best_cost = now.cost if task.best_cost is None else task.best_cost
    return Step(iteration, task.origin, accepted, plan, now.cost, now.feasible, best_cost, details)
