"""python -m tests.simulation COUNT [FIRST_SEED]"""

import sys
import time
from collections import Counter
from multiprocessing import Pool

from tests.simulation.world import Violation, simulate


def attempt(seed):
    try:
        return simulate(seed)
    except Violation as violation:
        print(f"Seed {seed}: {violation}\n", flush=True)
        return Counter(violations=1)


def main(count, first=0):
    started = time.monotonic()
    with Pool() as pool:
        met = sum(pool.imap_unordered(attempt, range(first, first + count), 10), Counter())
    violations = met.pop("violations", 0)
    for name, times in sorted(met.items()):
        print(f"{times:8,}  {name.replace('_', ' ')}")
    seconds = time.monotonic() - started
    print(f"{count:,} schedules, {met.total():,} faults, {violations} violations, {seconds:.0f} s")
    return bool(violations)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
