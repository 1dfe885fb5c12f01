"""What a one-edge change costs in a store that was just opened. `python -m` runs each step once."""

import random
import sys
import time
from statistics import median

from fgraph import Store


def add_arc(path, rng, branch="main"):
    with Store(path) as store:
        k = store.checkout(branch, lazy=True).keyed()
        a, b = rng.randrange(k.order), rng.randrange(k.order)
        store.commit(k.add_arc(a, b, float(k.degree(a))), "Add an arc", branch=branch)


def steps(path, rng):
    """The time of each, with opening and closing. The store at `path` has an origin."""

    def timed(work):
        start = time.perf_counter()
        with Store(path) as store:
            work(store)
        return time.perf_counter() - start

    timed(lambda store: store.branch("idea"))
    add_arc(path, rng, "idea")
    start = time.perf_counter()
    add_arc(path, rng)
    edit = time.perf_counter() - start
    push = timed(Store.push)
    diff = timed(lambda store: store.diff("main", "idea"))
    merge = timed(lambda store: store.merge("idea"))
    timed(lambda store: (store.delete_branch("idea"), store.push()))
    return {
        "Open lazily, look up a key, add an arc and commit": edit,
        "Merge": merge,
        "`diff` across branches": diff,
        "Push": push,
    }


def compared(*paths):
    """The median of each step in each store. They take turns against drift."""
    rng = random.Random(1)
    turns = [[steps(path, rng) for path in paths] for _ in range(21)]
    for name in turns[0][0]:
        yield name, *(median(each[name] for each in own) for own in zip(*turns))


def give_origin(path):
    with Store(path) as store:
        store.backup(f"{path}.origin")
        store.origin = f"{path}.origin"


if __name__ == "__main__":
    steps(sys.argv[1], random.Random())
