"""A quick, seeded run of each fuzz target. campaign.py runs the same targets for as long as you like."""

import random

import pytest

from support.fuzzing import TARGETS, mutate


@pytest.mark.parametrize("name", TARGETS)
def test_only_input_errors_come_out(name, tmp_path):
    target = TARGETS[name]
    seeds = target.seeds()
    assert all(target.run(seed, tmp_path) for seed in seeds)
    rng = random.Random(name)
    runs = 200
    accepted = sum(target.run(mutate(rng.choice(seeds), rng), tmp_path) for _ in range(runs))
    assert 0 < accepted < runs  # the mutations neither break everything nor change nothing
