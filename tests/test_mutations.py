"""The fuzzer's targets on seeded mutations."""

import random

import pytest

from fuzz.targets import TARGETS, attempt, seeds


@pytest.mark.parametrize("name", TARGETS)
def test_any_input_gives_valid_graphs_or_our_error(name):
    rng, good = random.Random(name), seeds(name)
    for _ in range(40 if name in ("store_clone", "xls") else 600):
        data = bytearray(rng.choice(good))
        for _ in range(rng.randint(1, 3)):
            at, source = rng.randrange(len(data) + 1), rng.choice(good)
            start = rng.randrange(len(source))
            piece = rng.choice(
                [
                    b"",
                    rng.randbytes(1),
                    source[start : start + rng.randrange(9)],
                    bytes([rng.choice(b"\0\1\2\xff")]),
                ]
            )
            data[at : at + rng.choice([0, 1, 1, len(piece), 5, 9999])] = piece
        attempt(name, bytes(data))


@pytest.mark.filterwarnings("ignore::fgraph.FGraphWarning")
@pytest.mark.parametrize("name", TARGETS)
def test_the_seeds_are_good_inputs(name):
    for seed in seeds(name):
        TARGETS[name](seed)
