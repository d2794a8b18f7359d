"""One way to call either engine, and a thread to run it in while Python stays responsive."""

import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, wait
from typing import Any, TypeVar

import lrp2e_ref
from lrp2e._errors import InputError
from lrp2e._solve.options import Options, available_cores
from lrp2e_ref import Outcome, Plan, Problem, Step, VnsSettings

T = TypeVar("T")

POLL_SECONDS = 0.02


class ReferenceEngine:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self.threads = 1

    def budget(
        self, iterations: int | None, seconds: float | None, schedule: Sequence[int] | None = None
    ) -> Any:
        return lrp2e_ref.Budget(iterations, seconds, schedule)

    def steps(self, budget: Any, start: Plan | None) -> Generator[Step, None, Outcome]:
        seed = self.options.seed
        if self.options.method == "vns":
            return lrp2e_ref.vns(
                self.problem, budget, seed=seed, start=start, settings=_settings(self.options)
            )
        return lrp2e_ref.race(self.problem, budget, seed=seed, start=start)

    def search(self, budget: Any, start: Plan | None) -> Outcome:
        return lrp2e_ref.finish(self.steps(budget, start))


class CompiledEngine:
    def __init__(self, problem: Problem, options: Options) -> None:
        try:
            import lrp2e._core as core
        except ImportError as error:
            raise InputError(
                f"engine: the compiled engine cannot be loaded ({error}); "
                "install lrp2e again with pip, or use the engine python"
            ) from None
        self._core = core
        self.problem, self.options = core.Problem(problem), options
        self.threads = 1 if options.method == "vns" else options.threads or available_cores()

    def budget(
        self, iterations: int | None, seconds: float | None, schedule: Sequence[int] | None = None
    ) -> Any:
        return self._core.Budget(iterations, seconds, schedule)

    def search(
        self, budget: Any, start: Plan | None, observer: Callable[[Step], None] | None = None
    ) -> Outcome:
        common: dict[str, Any] = {"seed": self.options.seed, "start": start, "observer": observer}
        if self.options.method == "vns":
            return self._core.vns(self.problem, budget, settings=_settings(self.options), **common)
        return self._core.race(self.problem, budget, threads=self.threads, **common)


def make_engine(problem: Problem, options: Options) -> ReferenceEngine | CompiledEngine:
    return (ReferenceEngine if options.engine == "python" else CompiledEngine)(problem, options)


def _settings(options: Options) -> VnsSettings:
    return VnsSettings(**(options.vns or {}))


def in_background(work: Callable[[], T], poll: Callable[[], None], cancel: Callable[[], None]) -> T:
    """The result of `work`, done on another thread while this one calls `poll` and receives signals."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    # A daemon, unlike an executor's thread, does not hold up the exit after a second Ctrl-C.
    thread = threading.Thread(target=run, name="lrp2e search", daemon=True)
    thread.start()
    try:
        while not wait([future], POLL_SECONDS).done:
            poll()
    finally:
        if not future.done():
            cancel()
        thread.join(timeout=1.0)
    return future.result()
