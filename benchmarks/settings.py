"""A plan of every kind of setting in sync, at 100 ms a call."""

import shutil
from pathlib import Path

import yaml

from benchmarks.measuring import Measure, measure, median, tenant
from benchmarks.workloads import ZCONF

_EXAMPLE = Path(__file__).parents[1] / "examples/every-setting/environments/dev"
_LATENCY = 0.1


def every_setting(scratch: Path) -> tuple[Measure, int]:
    """With the number of templates and tax rate periods, which take a call each."""
    shutil.copytree(_EXAMPLE, scratch, ignore=shutil.ignore_patterns(".*"))
    files = (yaml.safe_load(path.read_text()) for path in scratch.glob("*.yaml"))
    lists = ((key, each) for file in files for key, each in file.items())
    count = sum(len(x) for key, x in lists if key.endswith("Templates") or key == "taxRatePeriods")
    with tenant(_LATENCY) as url:
        settings = yaml.safe_load((scratch / "environment.yaml").read_text())
        (scratch / "environment.yaml").write_text(yaml.dump(settings | {"tenant": {"url": url}}))
        measure([ZCONF, "apply", "--auto-approve"], scratch)
        plan = [ZCONF, "plan", "--detailed-exitcode"]
        return median([measure(plan, scratch, url) for _ in range(5)]), count
