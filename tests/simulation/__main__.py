"""python -m tests.simulation COUNT [FIRST_SEED] [--processes N]"""

import argparse
import gc
import sys
import time
from collections import Counter
from multiprocessing import Pool

from tests.simulation.schedule import simulate
from tests.simulation.world import Violation


def attempt(seed):
    try:
        return seed, simulate(seed), None
    except Violation as violation:
        return seed, Counter(), str(violation)


def main():
    parser = argparse.ArgumentParser(epilog="With a COUNT of 1, a violation comes with its story.")
    parser.add_argument("count", type=int)
    parser.add_argument("first_seed", type=int, nargs="?", default=0)
    parser.add_argument("--processes", type=int, help="default: one for each core")
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.count)

    started, met, violations = time.monotonic(), Counter(), 0
    with Pool(options.processes, gc.set_threshold, [50_000]) as pool:
        for seed, counts, violation in pool.imap_unordered(attempt, seeds, 10):
            met += counts
            if violation:
                violations += 1
                shown = violation if options.count == 1 else violation.partition("\n")[0]
                print(f"Seed {seed}: {shown}", flush=True)
    totals = Counter()
    for (group, name), times in sorted(met.items()):
        print(f"{times:8,}  {group}: {name.replace('_', ' ')}")
        totals[group] += times
    print(
        f"{options.count:,} schedules, {totals['faults']:,} faults, {totals['edits']:,} edits, "
        f"{totals['hints']:,} hints followed, {violations} violations, "
        f"{time.monotonic() - started:.0f} s"
    )
    return bool(violations)


if __name__ == "__main__":
    sys.exit(main())
