"""A plan, to read or to parse."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from zconf._core.text import counted
from zconf._core.tree import dotted
from zconf._engine.planning.plan import Plan
from zconf._kinds.contract.changes import Change, Difference, Preview, Price
from zconf._kinds.registry import kind_of, title_of
from zconf._views.diagnostics import place_json
from zconf._views.lines import Line, Tone, bullet, notes, prose, shown, table
from zconf._views.view import Block, Record, View

_SIGNS: dict[str, tuple[str, Tone, str]] = {
    "create": ("+", "green", ""),
    "update": ("~", "yellow", " will be updated"),
    "drift": ("!", "red", " has drifted"),
}


def diff_json(diff: Sequence[Difference]) -> list[dict[str, Any]]:
    return [{"path": dotted(path), "live": live, "declared": wanted} for path, live, wanted in diff]


def drift_rows(diff: Sequence[Difference]) -> list[tuple[str, str]]:
    return [
        (dotted(path), f"{shown(live)} in the tenant, {shown(declared)} in the files")
        for path, live, declared in diff
    ]


def _diff_rows(change: Change, preview: Preview) -> list[tuple[str, str]]:
    diff = preview.unpriced(change.diff)
    if change.action != "drift":
        return [(dotted(at), f"{shown(old)} -> {shown(new)}") for at, old, new in diff]
    if change.live:
        return drift_rows(diff)
    return [(dotted(at), shown(new)) for at, _, new in change.diff]


def _price_row(price: Price, change: Change) -> tuple[str, str]:
    before, after = price.before, price.after
    if before is not None and after is not None:  # with as many decimals each, to be compared
        before, after = before + (after - after), after + (before - before)
    if not change.live:
        text = shown(after)
    elif change.action == "drift":
        text = f"{shown(before)} in the tenant, {shown(after)} in the files"
    else:
        text = f"{shown(before)} -> {shown(after)}"
    return price.label, f"{price.currency} {text}  {price.percent}"


def _price_json(price: Price) -> dict[str, Any]:
    return price._asdict() | {"path": dotted(price.path), "percent": price.percent or None}


def change_json(change: Change, preview: Preview) -> dict[str, Any]:
    declaration = change.declaration
    diff = change.diff
    if change.action == "create":
        diff = [Difference((key,), None, value) for key, value in declaration.value.items()]
    cautions = {
        "startsToSend": preview.contacts,
        "cannotBeUndone": preview.irreversible,
        "withheld": change.withheld,
    }
    return {
        "kind": declaration.kind.key,
        "name": declaration.name,
        "action": change.action,
        "diff": diff_json([each for each in diff if not str(each.path[0]).startswith("_")]),
        "details": [{"label": label, "text": text} for label, text in preview.details],
        **({"prices": [*map(_price_json, preview.prices)]} if preview.prices else {}),
        "collectsPayment": preview.collects is not None,
        **{key: text for key, text in cautions.items() if text},
        **place_json(declaration.place),
    }


def notes_on_unchanged(plan: Plan) -> list[str]:
    return [
        f"{change.declaration}: {note}"
        for change in plan.compared
        if change.action == "none" and plan.previews
        for note in plan.preview(change).notes
    ]


class PlanView(View):
    command = "plan"

    def __init__(self, plan: Plan, *, is_verbose: bool = False) -> None:
        self.plan = plan
        self._is_verbose = is_verbose
        self.diagnostics = plan.warnings

    def heading(self) -> str:
        return f"Environment {self.plan.environment.name}: {self.plan.tenant}"

    def blocks(self) -> Iterator[Block]:
        return map(self._change, self.plan.changes)

    def _change(self, change: Change) -> Block:
        sign, tone, fate = _SIGNS[change.action]
        preview = self.plan.preview(change)
        if change.action == "drift" and not change.live:
            fate = " is missing"
        rows = [*(_diff_rows(change, preview) if change.diff else ()), *preview.details]
        rows += [_price_row(each, change) for each in preview.prices]
        block = [Line(f"  {sign} {change.declaration}{fate}", tone, 4), *table(rows)]
        block += [prose(note, "dim", 6) for note in preview.notes]
        for label, text in (
            ("Collects payment", preview.collects),
            ("Starts to send", preview.contacts),
            ("Cannot be undone", preview.irreversible),
        ):
            if text:
                block.append(prose(f"{label}: {text}.", "yellow", 6))
        return [*block, prose(change.withheld, "yellow", 6)] if change.withheld else block

    def remarks(self) -> Iterator[Block]:
        noted = notes(notes_on_unchanged(self.plan), is_verbose=self._is_verbose)
        blocks = (noted, self._money(), self._drift_advice(), self._unmanaged())
        return filter(None, map(list, blocks))

    def _money(self) -> Iterator[Line]:
        plan = self.plan
        if not plan.totals:
            return
        yield prose("Billing documents to create, before any tax that Zuora computes:")
        amounts = [f"{total.amount:,f} {total.currency}" for total in plan.totals]
        width = max(map(len, amounts))
        labels = (counted(total.documents, total.kind.noun) for total in plan.totals)
        yield from table(zip(labels, (each.rjust(width) for each in amounts), strict=True), 2)
        collecting = Counter(
            change.declaration.kind for change in plan.writes if plan.preview(change).collects
        )
        for kind, count in collecting.items():
            yield prose(f"{counted(count, kind.noun)} will collect payment.", "yellow")
        if not collecting:
            yield prose("None of them will collect payment automatically.")

    def _drift_advice(self) -> Iterator[Line]:
        plan = self.plan
        drifted = (each for each in plan.changes if each.action == "drift" and not each.withheld)
        advice = dict.fromkeys(kind_of(each.declaration).drift_advice for each in drifted)
        if "" in advice:
            yield prose("zconf leaves drift as it is. To resolve it, do one of these:")
            yield bullet(f"keep the tenant's values: edit the files, or run {self._export}")
            yield bullet("send the files' values: set policy: upsert in environment.yaml")
            yield bullet("change the values in Zuora")
        yield from map(prose, filter(None, advice))

    @property
    def _export(self) -> str:
        return f"`zconf export {self.plan.environment.name}`"

    def _unmanaged(self) -> Iterator[Line]:
        unmanaged = self.plan.unmanaged
        if not unmanaged:
            return
        how = ":" if self._is_verbose else " (-v lists them)."
        count = counted(len(unmanaged), "unmanaged object")
        yield prose(f"{count} in the tenant, left alone{how}", "dim")
        for ref in unmanaged if self._is_verbose else ():
            yield Line(f"  {title_of(ref)}", "dim")

    def summary(self) -> Line:
        counts = self.plan.summary
        if not self.plan.changes:
            same = f"{counts['unchanged']:,} unchanged"
            return prose(f"No changes. The tenant matches the files ({same}).", "green")
        return prose(
            "Plan: {create:,} to create, {update:,} to update, {drift:,} drifted, "
            "{unchanged:,} unchanged.".format(**counts),
            "bold",
        )

    def records(self) -> Iterator[Record]:
        from zconf._views.records import plan_records

        return plan_records(self.plan)

    def fields(self) -> dict[str, Any]:
        plan = self.plan
        return {
            "environment": plan.environment.name,
            "tenant": plan.tenant.to_json(),
            "policy": plan.environment.settings.policy,
            "changes": [change_json(change, plan.preview(change)) for change in plan.changes],
            "unmanaged": [ref._asdict() for ref in plan.unmanaged],
            "notes": [
                {**ref._asdict(), "message": note}
                for ref, preview in plan.previews.items()
                for note in preview.notes
            ],
            "totals": [
                {"kind": kind.key, "currency": currency, "count": count, "amount": amount}
                for kind, currency, count, amount in plan.totals
            ],
            "summary": plan.summary,
        }
