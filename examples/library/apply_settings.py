import sys

import zconf

try:
    plan = zconf.plan(zconf.load_environment())
    print(plan)
    if any(change.action == "drift" for change in plan.changes):
        sys.exit("Resolve the drift first.")
    report = zconf.apply(plan)
except zconf.ZconfError as error:
    sys.exit(str(error))

print(report)
sys.exit(0 if report.ok else 1)
