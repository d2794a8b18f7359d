"""The main loop. The C++ engine runs the queued tasks on several threads, to the same effect."""

from collections import deque
from collections.abc import Generator

from lrp2e_ref.control.budget import Budget
from lrp2e_ref.model.problem import Problem
from lrp2e_ref.model.records import Outcome, Plan, Step
from lrp2e_ref.race_search.coordinator import Coordinator
from lrp2e_ref.race_search.task import Task, Worker


def race(
    problem: Problem, budget: Budget, *, seed: int = 1, start: Plan | None = None
) -> Generator[Step, None, Outcome]:
    """Yield a step per iteration. Its `best_cost` is the run's when the step's task was set."""
    coordinator = Coordinator(problem, budget, seed, start)
    worker = Worker(problem, budget)
    queue: deque[Task] = deque()
    while True:
        while coordinator.has_task():
            queue.append(coordinator.next_task())
        if not queue:
            return coordinator.outcome()
        task = queue.popleft()
        yield from worker.run(task)
        coordinator.take_in(task)
