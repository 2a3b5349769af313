"""The dossier of a plan, and of the apply that followed it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

from zconf._core.text import counted
from zconf._core.tree import dotted
from zconf._engine.applying.report import Report, Result
from zconf._engine.planning.plan import Plan
from zconf._kinds.contract.changes import Change, Difference, Price
from zconf._kinds.registry import kind_of
from zconf._views.html.dossier import COLLECTS, PERMANENT, SENDS, Dossier, Entry, Site, Table
from zconf._views.lines import Look, shown
from zconf._views.plan import notes_on_unchanged
from zconf._views.report import LOOKS

_PLANNED = {
    "create": Look("+", "green", "create"),
    "update": Look("~", "yellow", "update"),
    "drift": Look("!", "red", "drift"),
    "unchanged": Look("=", "dim", "unchanged"),
}
_NAMED = 5  # cautions of one kind; more are counted


def plan_dossier(plan: Plan) -> Dossier:
    dossier = _of_writes(plan, plan.writes)
    dossier.counts.update({look: plan.summary[action] for action, look in _PLANNED.items()})
    dossier.entries = [_entry(plan, change, _PLANNED[change.action]) for change in plan.changes]
    dossier.notes = notes_on_unchanged(plan)
    if plan.unmanaged:
        count = counted(len(plan.unmanaged), "unmanaged object")
        dossier.notes.append(f"{count} in the tenant, left alone.")
    return dossier


def report_dossier(report: Report) -> Dossier:
    """Cautions and money count what was written, or may have been."""
    results = sorted(report.results.values(), key=lambda result: not result.is_trouble)
    dossier = _of_writes(report.plan, [each.change for each in results if _was_sent(each)])
    dossier.counts.update({LOOKS[x]: count for x, count in report.summary.items() if count})
    dossier.entries = [_outcome(report.plan, result) for result in results]
    started, finished = (f"{x:%Y-%m-%d %H:%M:%S}" for x in (report.started, report.finished))
    if any(each.outcome != "not-attempted" for each in results):
        dossier.notes = [f"The apply ran from {started} to {finished} UTC."]
    return dossier


def _was_sent(result: Result) -> bool:
    return result.outcome in ("created", "updated", "unconfirmed")


def _of_writes(plan: Plan, writes: Sequence[Change]) -> Dossier:
    name = plan.environment.name
    dossier = Dossier([Site.of(plan.environment, plan.tenant)])
    dossier.cautions = {x: _cautions(plan, writes, x) for x in (PERMANENT, COLLECTS, SENDS)}
    dossier.totals = [(name, total) for total in plan.totals_of(writes)]
    for change in writes:
        for month, currency, amount in plan.preview(change).instalments():
            months = dossier.instalments.setdefault((name, currency), {})
            months[month] = months.get(month, Decimal()) + amount
    return dossier


def _reasons(plan: Plan, change: Change) -> dict[str, str]:
    preview = plan.preview(change)
    reasons = {PERMANENT: preview.irreversible, COLLECTS: preview.collects, SENDS: preview.contacts}
    found = {heading: why for heading, why in reasons.items() if why}
    is_permanent = change.action == "create" and kind_of(change.declaration).is_permanent
    return {PERMANENT: ""} | found if is_permanent else found


def _cautions(plan: Plan, writes: Iterable[Change], heading: str) -> list[str]:
    reasons = {x.declaration: _reasons(plan, x).get(heading) for x in writes}
    reasons = {each: why for each, why in reasons.items() if why is not None}
    texts = []
    for kind, count in Counter(each.kind for each in reasons).items():
        if count > _NAMED:
            texts.append(counted(count, kind.noun, kind.nouns))
        else:
            own = ((each, why) for each, why in reasons.items() if each.kind is kind)
            texts += (f"{each}: {why}" if why else f"new {each}" for each, why in own)
    return texts


def _values(diff: Sequence[Difference], before: str, after: str) -> Table:
    rows = [(dotted(path), shown(live), shown(declared)) for path, live, declared in diff]
    return [("Field", before, after), *rows] if rows else ()


def _prices(prices: Sequence[Price], before: str, after: str) -> Table:
    def amount(value: Decimal | None) -> str:
        return "none" if value is None else f"{value:,f}"

    if all(each.before is None for each in prices):
        rows = [(each.label, each.currency, amount(each.after)) for each in prices]
        return [("Price", "Currency", "Amount"), *rows] if rows else ()
    return [
        ("Price", "Currency", before, after, "Change"),
        *((x.label, x.currency, amount(x.before), amount(x.after), x.percent) for x in prices),
    ]


def _entry(plan: Plan, change: Change, look: Look) -> Entry:
    declaration, preview = change.declaration, plan.preview(change)
    sides = ("In the tenant", "In the files") if change.action == "drift" else ("Before", "After")
    return Entry(
        plan.environment.name,
        declaration.kind.key,
        str(declaration),
        look,
        declaration.place.source.name,
        declaration.place.line,
        _values(preview.unpriced(change.diff), *sides),
        _prices(preview.prices, *sides),
        preview.details,
        [*preview.notes, *filter(None, [change.withheld])],
        _reasons(plan, change) if change.is_write else {},
    )


def _outcome(plan: Plan, result: Result) -> Entry:
    change = result.change
    entry = _entry(plan, change, LOOKS[result.outcome])
    facts = {"number": result.number, "id": result.id, "request id": result.request_id}
    # A batch's request id is worth its room only where somebody must look the call up.
    wanted = facts if result.is_trouble else ["number"]
    entry.details = [*entry.details, *((x, text) for x in wanted if (text := facts[x]))]
    differing = [
        f"{dotted(path)} reads back as {shown(live)}, not {shown(declared)}."
        for path, live, declared in (result.diff if change.is_write else ())
    ]
    entry.notes = [
        *filter(None, [str(result.failure or ""), result.note]),
        *differing,
        *entry.notes,
    ]
    entry.cautions = entry.cautions if _was_sent(result) else {}
    return entry
