"""Look for promising designs by their estimates alone."""

import math
from collections import Counter
from typing import NamedTuple

from lrp2e_ref.control.budget import Budget
from lrp2e_ref.control.random import Random
from lrp2e_ref.model.problem import FIRST, SECOND, Problem
from lrp2e_ref.model.records import Route
from lrp2e_ref.race_search.design import Design, DesignKey, add_satellite, design_key, mutate, satellites_of
from lrp2e_ref.race_search.districts import Districts
from lrp2e_ref.race_search.estimate import Estimate, appraise

# Both as shares of the estimate per satellite.
HEAT = 0.05
SURCHARGE = 0.06

Tried = Counter[DesignKey]
"""How often each design has been given real routes."""


class Lead(NamedTuple):
    estimate: Estimate
    design: Design


Leads = dict[tuple[int, ...], Lead]
"""The best design met for each set of satellites."""


def note_lead(leads: Leads, lead: Lead) -> None:
    satellites = tuple(satellites_of(lead.design))
    if satellites not in leads or lead.estimate < leads[satellites].estimate:
        leads[satellites] = lead


def random_design(problem: Problem, random: Random) -> Design:
    """Random satellites, until they can hold all demand."""
    closed = list(range(len(problem.levels[SECOND].depots)))
    random.shuffle(closed)
    design: Design = []
    platform_room = [depot.capacity for depot in problem.levels[-1].depots]
    held = 0
    while closed and (not design or held < problem.total_demand):
        satellite = closed.pop()
        capacity = problem.usable_capacity(SECOND, satellite)
        if len(problem.levels) == 1:
            add_satellite(problem, design, satellite, random)
        else:
            # A truck of its own, from the nearest platform with room, so that the capacities add up.
            *_, platform = min(
                (room == 0, problem.levels[FIRST].round_trip(platform, satellite), platform)
                for platform, room in enumerate(platform_room)
            )
            design.append(Route(platform, (satellite,)))
            capacity = min(capacity, platform_room[platform])
            platform_room[platform] -= capacity
        held += capacity
    return design


def survey(
    problem: Problem,
    districts: Districts,
    design: Design,
    steps: int,
    tried: Tried,
    leads: Leads,
    random: Random,
    budget: Budget,
) -> Design:
    """Anneal a design for some steps, noting in `leads` each one that is accepted.

    Returns the best that it looked at. Each earlier try of a design counts against it, so that the search
    moves on.
    """
    current = appraise(problem, districts, design).estimate
    share = current[1] / len(satellites_of(design))
    best, best_score = design, (math.inf, math.inf)
    for step in range(steps):
        if budget.expired():
            break
        candidate = list(design)
        for _ in range(1 if random.chance(0.6) else random.between(2, 3)):
            mutate(problem, candidate, random)
        if candidate == design:
            continue
        tolerance = HEAT * share * (steps - step) / steps * random.exponential()
        violation, cost = appraise(problem, districts, candidate).estimate
        score = violation, cost + SURCHARGE * share * tried[design_key(candidate)]
        if score < best_score:
            best, best_score = candidate, score
        if (violation, cost) <= (current[0], current[1] + tolerance):
            design, current = candidate, (violation, cost)
            note_lead(leads, Lead(current, design))
    return best
