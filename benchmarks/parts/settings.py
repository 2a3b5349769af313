"""A plan of every kind of setting, and an export of a whole tenant, at 100 ms a call."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import yaml

from benchmarks.measuring import LATENCY, Measure, median, tenant
from benchmarks.results import Row, at_most, measured
from benchmarks.workloads import ROOT, environment, products, zconf

_SETTINGS = ROOT / "examples/every-setting/environments/dev"
_NOTIFICATIONS = 30  # more than a page of events
_NOTIFICATION = """\
---
eventTriggers:
  - {{name: Over{0}, displayName: Over {0}, baseObject: Invoice, condition: Invoice.Amount > {0}}}
emailTemplates:
  - name: Over {0}
    eventTypeName: Over{0}
    emailSubject: Your invoice
    emailBody: It is ready.
    fromEmailType: TenantEmail
    toEmailType: BillToContact
calloutTemplates:
  - name: CRM {0}
    eventTypeName: Over{0}
    calloutBaseurl: https://crm.example.com/invoices
    httpMethod: POST
notificationDefinitions:
  - {{name: Over {0}, eventTypeName: Over{0}, emailTemplate: Over {0}, calloutTemplates: [CRM {0}]}}
"""


def run(scratch: Path) -> Iterator[Row]:
    with tenant(LATENCY) as url:
        folder = _every_setting(scratch / "settings", url)
        zconf(folder, url, "apply", "--auto-approve")
        plan = median([zconf(folder, url, "plan", "--detailed-exitcode") for _ in range(5)])
        yield measured(work := "plan, every kind of setting in sync, 100 ms", plan)
        singly = _fetched_singly(folder)
        unit = f"calls: 15, and {singly} templates and tax rate periods"
        yield at_most(work, 15 + singly, unit, plan.calls)
        yield at_most(work, 6, "round trips", plan.in_a_row)

        folder = products(scratch / "rest", url, 20)
        notifications = map(_NOTIFICATION.format, range(_NOTIFICATIONS))
        (folder / "notifications.yaml").write_text("".join(notifications))
        zconf(folder, url, "apply", "--auto-approve")
        export = median([_exported(scratch / "export", url) for _ in range(3)])
        yield measured(work := "export, settings, catalog and notifications, 100 ms", export)
        yield at_most(work, 12, "round trips", export.in_a_row)


def _every_setting(folder: Path, url: str) -> Path:
    shutil.copytree(_SETTINGS, folder, ignore=shutil.ignore_patterns(".*"))
    settings = yaml.safe_load((folder / "environment.yaml").read_text())
    (folder / "environment.yaml").write_text(yaml.dump(settings | {"tenant": {"url": url}}))
    return folder


def _fetched_singly(folder: Path) -> int:
    files = (yaml.safe_load(path.read_text()) for path in folder.glob("*.yaml"))
    lists = ((key, each) for file in files for key, each in file.items())
    return sum(len(x) for key, x in lists if key.endswith("Templates") or key == "taxRatePeriods")


def _exported(folder: Path, url: str) -> Measure:
    """With --strict, a kind that was not read fails the run, and so cannot flatter it."""
    return zconf(environment(folder, url, 0), url, "export", "--only", "*", "--strict")
