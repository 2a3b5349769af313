"""A plan or a report as CSV: a row for each object, to reconcile in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal

from zconf._core.text import listed, printable
from zconf._core.tree import dotted
from zconf._engine.applying.report import Report, Result
from zconf._engine.planning.plan import Plan
from zconf._kinds.contract.amounts import Amount, Monetary
from zconf._kinds.contract.changes import Change, Difference
from zconf._views.view import Record

# Where Excel splits at semicolons, a cell starts after each of them.
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[-=+@\uff0d\uff1d\uff0b\uff20])")
_ALTERED = re.compile(r"0[0-9]+|[0-9]{12,}|[0-9]+[eE][0-9]+")  # as a number, it would lose digits


def _differing(diff: Iterable[Difference]) -> str:
    paths = [dotted(each.path) for each in diff]
    return f"Differs in {listed(paths)}." if paths else ""


def _records(plan: Plan, change: Change, outcome: str, **facts: str | None) -> Iterator[Record]:
    declaration, live = change.declaration, change.live
    kind, place = declaration.kind, declaration.place
    amounts = kind.amounts(declaration.value, plan.scene) if isinstance(kind, Monetary) else []
    for account, currency, amount in amounts or [Amount("", "", None)]:
        yield Record(
            plan.environment.name,
            kind.key,
            declaration.name,
            outcome,
            facts.get("number") or (live and live.number) or "",
            account,
            currency,
            amount,
            facts.get("id") or (live and live.id) or "",
            facts.get("note") or "",
            place.source.name,
            place.line,
        )


def plan_records(plan: Plan) -> Iterator[Record]:
    for change in plan.compared:
        outcome = "unchanged" if change.action == "none" else change.action
        note = change.withheld or _differing(change.diff) or " ".join(plan.preview(change).notes)
        yield from _records(plan, change, outcome, note=note)


def report_records(report: Report) -> Iterator[Record]:
    for change in report.plan.compared:
        result = report.results.get(change.declaration.ref) or Result(change, "skipped")
        said = filter(None, (str(result.failure or ""), result.note, _differing(result.diff)))
        facts = {"number": result.number, "id": result.id, "note": " ".join(said)}
        yield from _records(report.plan, change, result.outcome, **facts)


def _cell(value: str | int | Decimal | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else format(Decimal(value), "f")
    text = printable(value)
    return f"'{text}" if _ALTERED.fullmatch(text) else _FORMULA.sub(r"\1'", text)


def csv_text(records: Iterable[Record]) -> str:
    """Without the byte-order mark, Excel would not read it as UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(Record._fields)
    writer.writerows(map(_cell, record) for record in records)
    return "\ufeff" + text.getvalue()
