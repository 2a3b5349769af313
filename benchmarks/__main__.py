"""python -m benchmarks [PART...] prints the results as docs/performance.md has them."""

import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

from benchmarks.results import Row, markdown

# A process counts its parent's memory as its own, so the part that makes this one large is last.
PARTS = (
    "start_up",
    "peers",
    "latency",
    "settings",
    "catalog",
    "fleet",
    "scaling",
    "keys",
    "tables",
)


def main(names: list[str]) -> None:
    if unknown := set(names) - set(PARTS):
        sys.exit(f"There is no part {min(unknown)}. Choose from: {', '.join(PARTS)}.")
    rows: list[Row] = []
    try:
        for name in (each for each in PARTS if each in names or not names):
            started = time.monotonic()
            with tempfile.TemporaryDirectory() as scratch:
                for row in import_module(f"benchmarks.parts.{name}").run(Path(scratch)):
                    rows.append(row)
            print(f"{name}: {time.monotonic() - started:.0f} s", file=sys.stderr)
    finally:  # one failure does not waste the minutes before it
        print(markdown(rows))


if __name__ == "__main__":
    main(sys.argv[1:])
