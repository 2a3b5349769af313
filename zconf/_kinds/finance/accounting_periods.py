"""Accounting periods are only ever appended: never changed, closed or reopened."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from itertools import count
from typing import Annotated

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.fields import Day, Model, Name, Whole
from zconf._kinds.contract.limits import Text255, at_most, between
from zconf._kinds.contract.objects import Declaration, Scene
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref
from zconf._kinds.finance.switches import Switched
from zconf._zuora.paging import Row, rows_in, unsteady

_PAGE_SIZE = 300


class Organization(Model):
    organization_name: Name


class AccountingPeriod(Model):
    """Each starts on the day after the one before it ends."""

    name: Annotated[Name, at_most(100)]
    start_date: Day
    end_date: Day
    fiscal_year: Annotated[Whole, between(1000, 9999)]
    fiscal_quarter: Annotated[Whole, between(1, 4)] | None = None
    notes: Text255 | None = None
    organization_labels: list[Organization] | None = None


def _day_after(day: str) -> str:
    return str(min(date.fromisoformat(day), date.max - timedelta(1)) + timedelta(1))


class Periods(Switched):
    def rows(self, reader: Reader, declarations: Sequence[Declaration] | None) -> list[Row]:
        path, rows = f"{self.root}{self.path}", dict[str, Row]()
        for number in count(1):
            body = reader.client.read(path, [("pageSize", _PAGE_SIZE), ("page", number)])
            page = body.get(self.key) if isinstance(body, dict) else None
            found = {row["id"]: row for row in rows_in(page, f"GET {path}", "id")}
            if body.get("nextPage") and found.keys() <= rows.keys():
                raise unsteady(f"GET {path}", f"page {number} repeats rows")
            rows |= found
            if not body.get("nextPage"):
                break
        return [row for row in rows.values() if row.get("endDate")]  # all but Open-Ended

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        last: Declaration | None = None
        for each in self.in_order(declarations):
            if each.value["endDate"] < each.value["startDate"]:
                message = f"The {each} ends before it starts."
                yield each.error(("endDate",), message, "Check both dates.")
            elif last and each.value["startDate"] <= last.value["endDate"]:
                message = f"The {each} overlaps {quoted(last.name)} ({last.place})."
                hint = f"Start it on {_day_after(last.value['endDate'])}."
                yield each.error(("startDate",), message, hint)
            last = each

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        if scene.stage == "apply":
            return
        held = [each.value for each in scene.live[self.key].objects]
        last = max(held, key=lambda each: str(each["endDate"]), default=None)
        is_monthly = self.switch("monthlyRecognitionOverTime", scene)
        for each in self.in_order([x.declaration for x in changes if x.action == "create"]):
            start, following = each.value["startDate"], _day_after(each.value["endDate"])
            if twin := next((x for x in held if x.get("startDate") == start), None):
                message = f"The tenant's period that starts on {start} is {quoted(twin['name'])}."
                yield each.error(("name",), message, "Declare it under that name.")
                continue
            if last and start != (due := _day_after(last["endDate"])):
                yield each.error(
                    ("startDate",),
                    f"The {each} starts on {start}, but {quoted(last['name'])} ends on "
                    f"{last['endDate']}.",
                    f"Periods are added at the end, with no gap: the next starts on {due}.",
                )
            elif is_monthly and not (start.endswith("-01") and following.endswith("-01")):
                message = f"The {each} is not whole months, which monthly recognition needs."
                yield each.error((), message, "Start on a month's first day and end on a last.")
            last = each.value

    def in_order(self, declarations: Sequence[Declaration]) -> Sequence[Declaration]:
        return sorted(declarations, key=lambda each: (each.value["startDate"], each.name))

    def waits_for(self, declaration: Declaration, scene: Scene) -> Iterable[Ref]:
        """Zuora refuses a gap, but would take any period as the tenant's first."""
        new = [x for x in scene.declared[self.key].values() if x.ref in scene.to_write]
        return [each.ref for each in self.in_order(new)[:1]]


KIND = Periods(
    key="accountingPeriods",
    noun="accounting period",
    root="/v1",
    path="/accounting-periods",
    model=AccountingPeriod,
    is_listed=False,
    if_listed=("PUT",),
    irreversible="zconf never changes or removes a period, and revenue freezes its dates",
)
