"""The periods of a tax code, each with its rates.

Rates cannot be updated, and a second POST may double them. So a period that is declared with
rates counts as missing until it has some: filling it is a create, sent exactly once.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from typing import Annotated, cast

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
from zconf._kinds.contract.changes import Change, Difference, Preview, Receipt, Request
from zconf._kinds.contract.fields import Day, Model, Name, as_text
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref, Refers
from zconf._kinds.shapes.collection import Collection, LiveCollection
from zconf._kinds.shapes.values import without
from zconf._kinds.tax import codes, rates
from zconf._kinds.tax.rates import RATES, TaxRate
from zconf._zuora.client import Client
from zconf._zuora.replies import Reply

_CODES = codes.KIND
_CODE_IS_ACTIVE = "taxCode.active"  # rates switch their code on, or at least allow it
_OPEN = "9999-12-31"


class TaxRatePeriod(Model):
    """The days on which some rates of a Zuora Tax code apply."""

    tax_code: Annotated[Name, Refers(_CODES.key, id_field="taxCodeId", may_be_inactive=True)]
    start_date: Day
    end_date: Day | None = None
    tax_rates: list[TaxRate] | None = None


class LivePeriods(LiveCollection):
    empty: dict[str, LiveObject]  # by name: those that are still to be filled


class Periods(Collection):
    snapshot_type = LivePeriods
    resends_unasked = False

    def _held(self, scene: Scene) -> LivePeriods:
        return cast(LivePeriods, scene.live[self.key])

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        for declaration in declarations:
            if declaration.value.get("endDate", _OPEN) < declaration.value["startDate"]:
                message = f"The {declaration} ends before it starts."
                yield declaration.error(("endDate",), message, "Check both dates.")
            yield from rates.check(declaration)

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LivePeriods:
        listed = cast(LivePeriods, super().read(reader, declarations))
        named = self.by_any_name(declarations or (), reader.scene)
        wanted = {name: x.value[RATES] for name, x in named.items() if RATES in x.value}

        def fill(live: LiveObject) -> None:
            if found := rates.read(reader.client, live.id or "", wanted.get(live.name, ())):
                live.value[RATES] = found

        asked = [x for x in listed.objects if declarations is None or x.name in wanted]
        reader.client.each(fill, asked)
        empty = {
            each.name: each
            for each in asked
            if wanted.get(each.name) and RATES not in each.value
            if len(listed.by_name[each.name]) == 1 and named[each.name].name == each.name
        }
        periods = LivePeriods(each for each in listed.objects if each.name not in empty)
        periods.rows, periods.listing, periods.empty = listed.rows, listed.listing, empty
        return periods

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        found = super().compare(without(declared, [RATES]), live, scene)
        if RATES not in declared:
            return found
        found += rates.differences(live.value.get(RATES, ()), declared[RATES])
        if scene.stage == "apply" and (state := _code_out_of_step(declared, scene)):
            found.append(state._replace(path=(_CODE_IS_ACTIVE,)))
        return found

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        writes = [each for each in changes if each.is_write]
        for change in writes:
            yield from self._obstacles(change, scene)
        for code in dict.fromkeys(each.declaration.value["taxCode"] for each in writes):
            yield from self._timeline(code, scene) if scene.stage != "apply" else ()

    def _obstacles(self, change: Change, scene: Scene) -> Iterator[Diagnostic]:
        declaration, value = change.declaration, change.declaration.value
        if changed := next((x.path for x in change.diff if x.path[0] == RATES), None):
            yield declaration.error(
                changed,
                f"The {declaration} has other rates in the tenant, and rates cannot be changed.",
                "Declare them as they are, give the period an endDate, and add a new period.",
            )
        ref = Ref(_CODES.key, value["taxCode"])
        code = scene.declaration(ref) or scene.live[ref.kind].get(ref.name)
        type = codes.engine_type(code.value, scene.live[ref.kind]) if code else None
        if type not in (None, codes.ZUORA_TAX):
            message = f"The {_CODES.title(ref.name)} gets its rates from its engine."
            yield declaration.error(("taxCode",), message, "Only a Zuora Tax code has periods.")
        state = _code_out_of_step(value, scene) if scene.stage != "apply" else None
        # A write sets the code's `active` afterwards, which must not be a change unplanned.
        is_foreseen = state and not state.live and codes.awaits_rates(ref.name, scene)
        if state and not is_foreseen and ref not in scene.to_write:
            yield declaration.error(
                ("taxCode",),
                f"The {_CODES.title(ref.name)} is declared with active: "
                f"{as_text(state.declared)}, and the tenant differs.",
                "Settle that first: apply the code under policy: upsert, or change it in Zuora.",
            )

    def _timeline(self, code: str, scene: Scene) -> Iterator[Diagnostic]:
        """Of one code's periods, as they will be once the plan is applied."""
        held = self._held(scene)
        periods = {x.name: x.value for x in (*held.objects, *held.empty.values())}
        written = {x.name: x for x in scene.declared[self.key].values() if x.ref in scene.to_write}
        periods |= {name: periods.get(name, {}) | x.value for name, x in written.items()}
        own = sorted((x["startDate"], name) for name, x in periods.items() if x["taxCode"] == code)
        for (_, earlier), (start, later) in pairwise(own):
            if not (blamed := written.get(later) or written.get(earlier)):
                continue
            end = periods[earlier].get("endDate", _OPEN)
            eve = str(max(date.fromisoformat(start), date.min + timedelta(1)) - timedelta(1))
            hint = f"Declare {quoted(earlier)} with endDate: {eve}"
            hint += ", under policy: upsert." if held.get(earlier) else "."
            declared = scene.declared[self.key].get(earlier)
            declared_end = declared.value.get("endDate", _OPEN) if declared else end
            if declared_end != end and declared_end <= eve:  # it would do, but is not written
                hint = f"Ending it needs policy: upsert. Add {self.key} to --only, if you use that."
            if end > eve:
                until = "has no end" if end == _OPEN else f"runs until {end}"
                message = f"The {self.title(earlier)} {until}, and the next starts on {start}."
                yield blamed.error((), message, hint)
            elif end < eve:
                message = f"The tax code {quoted(code)} has no rates between {end} and {start}."
                yield blamed.warning((), message, hint)

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        previews = {}
        for change in changes:
            name, value = change.declaration.name, change.declaration.value
            if change.action == "create":
                new = value.get(RATES, ())
                details = [("endDate", value["endDate"])] if "endDate" in value else []
                notes = []
                if empty := self._held(scene).empty.get(name):
                    end = empty.value.get("endDate", "no set day")
                    notes.append(f"The period is there without rates, and so far ends on {end}.")
                notes += ["zconf cannot change these rates later, only end them."] * bool(new)
                previews[name] = Preview([*details, *rates.summary(new)], notes)
            elif any(each.path[0] == RATES for each in change.diff):
                previews[name] = Preview(notes=["Rates cannot be changed: add a new period."])
        return previews

    def waits_for(self, declaration: Declaration, scene: Scene) -> Iterable[Ref]:
        """The period before it must have ended, or Zuora may end it by itself."""
        code, start = declaration.value["taxCode"], declaration.value["startDate"]
        others = (scene.declared[self.key][x.name] for x in scene.to_write if x.kind == self.key)
        return [
            x.ref for x in others if x.value["taxCode"] == code and x.value["startDate"] < start
        ]

    def first_part(self, declaration: Declaration, scene: Scene) -> Declaration | None:
        if not declaration.value.get(RATES) or declaration.name in self._held(scene).empty:
            return None
        return replace(declaration, value=without(declaration.value, [RATES]))

    def create_body(self, value: Value, snapshot: Snapshot) -> Value:
        return without(value, [RATES])

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        for each in declarations:
            if each.value.get(RATES):
                path = rates.path_of(self._held(scene).empty[each.name].id or "")
                yield Request(path, {RATES: [*map(rates.used, each.value[RATES])]}, [each.name])
            else:
                yield from super().creates([each], scene)

    def receipt(self, request: Request, reply: Reply, client: Client) -> Receipt:
        if RATES in request.body:  # the ids in the reply are those of rates
            return Receipt(dict.fromkeys(request.names))
        return super().receipt(request, reply, client)

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        for change in changes:
            dates = [each for each in change.diff if each.path == ("endDate",)]
            state = _code_out_of_step(change.declaration.value, scene)
            if dates or not state:
                (request,) = super().updates([change._replace(diff=dates)], scene)
                yield request._replace(is_last=not state)
            if state:
                name = change.declaration.value["taxCode"]
                code, live = scene.declared[_CODES.key][name], scene.live[_CODES.key].get(name)
                (request,) = _CODES.updates([Change(code, "update", live, [state])], scene)
                yield request._replace(names=[change.declaration.name])


def _code_out_of_step(period: Value, scene: Scene) -> Difference | None:
    """How the code's `active` differs from the files, if this period is to give it rates."""
    ref = Ref(_CODES.key, period["taxCode"])
    declared, live = scene.declaration(ref), scene.live[ref.kind].get(ref.name)
    if not (period.get(RATES) and declared and live):
        return None
    held, wanted = bool(live.value.get("active")), declared.value.get("active")
    return Difference(("active",), held, wanted) if wanted not in (None, held) else None


KIND = Periods(
    key=codes.PERIODS,
    noun="tax rate period",
    path="/tax-rate-periods",
    model=TaxRatePeriod,
    identity=("taxCode", "startDate"),
    envelope="taxRatePeriods",
    unlisted=(RATES,),
    set_after_create=frozenset({_CODE_IS_ACTIVE, "endDate"}),
)
