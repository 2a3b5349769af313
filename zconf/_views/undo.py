"""An undo: what it would put back, what it did, and what stays."""

from collections.abc import Iterator, Sequence
from typing import Any

from zconf._core.text import counted
from zconf._engine.applying.report import Report
from zconf._engine.promotion.undoing.reversal import Left
from zconf._engine.promotion.undoing.undo import Undo
from zconf._kinds.registry import title_of
from zconf._views.lines import Line, bullet, prose, shown
from zconf._views.plan import PlanView
from zconf._views.report import ReportView, tally
from zconf._views.view import Block

_SHOWN = 10
_HEADINGS = {
    "changed": "Changed since that apply, so left as it is:",
    "policy": "Left as it is, since only policy: upsert in environment.yaml allows an update:",
    "refused": "Cannot be put back as things stand:",
    "permanent": "Cannot be undone:",
}


def _sentence(left: Left) -> str:
    title = title_of(left.ref)
    subject = f"{left.field} of the {title}" if left.field else title
    if not left.values:
        return f"{subject}: {left.reason}"
    _, now, other = left.values
    then = "that apply left" if left.cause == "changed" else "an undo would set"
    return f"{subject} is {shown(now)}; {then} {shown(other)}"


def _remains(left: Sequence[Left], *, is_verbose: bool) -> Iterator[Block]:
    for cause, heading in _HEADINGS.items():
        kinds: dict[str, list[Left]] = {}
        for each in left:
            if each.cause == cause:
                kinds.setdefault(each.ref.kind, []).append(each)
        lines = [prose(heading, "yellow")]
        for key, own in kinds.items():
            limit = len(own) if is_verbose else _SHOWN
            lines += [bullet(_sentence(each)) for each in own[:limit]]
            lines += [bullet(f"{len(own) - limit:,} more of {key}; -v lists all")] * (
                len(own) > limit
            )
        yield from [lines] if kinds else ()


def _reminder(undo: Undo) -> list[Line]:
    """Of no use if that apply changed nothing."""
    if not any(each.is_creation or each.before for each in undo.applied.results):
        return []
    commit = undo.applied.git_commit
    which = (
        f"the commit that made the change (that apply ran at {commit[:12]})"
        if commit
        else "the commit"
    )
    return [prose(f"Revert {which}, or the next apply will redo what is undone.", "bold")]


def _left_json(left: Left) -> dict[str, Any]:
    values = {"live": left.values.live, "expected": left.values.declared} if left.values else {}
    said = {"field": left.field, "cause": left.cause, "reason": left.reason}
    return {**left.ref._asdict(), **said, **values}


class UndoPlanView(PlanView):
    command = "undo"

    def __init__(self, undo: Undo, *, is_verbose: bool = False) -> None:
        super().__init__(undo.plan, is_verbose=is_verbose)
        self._undo = undo

    def heading(self) -> str:
        return f"{super().heading()}, undoing the apply of {self._undo.applied.started_at}"

    def remarks(self) -> Iterator[Block]:
        return _remains(self._undo.left, is_verbose=self._is_verbose)

    def summary(self) -> Line:
        writes, left = len(self.plan.writes), len(self._undo.left)
        return prose(f"Undo: {counted(writes, 'object')} to update, {left:,} left.", "bold")


class UndoReportView(ReportView):
    command = "undo"

    def __init__(self, undo: Undo, report: Report, *, follows_plan: bool, is_verbose: bool) -> None:
        super().__init__(report, follows_plan=follows_plan)
        self._undo, self._is_verbose = undo, is_verbose

    def remarks(self) -> Iterator[Block]:
        yield from _remains(self._undo.left, is_verbose=self._is_verbose)
        yield from filter(None, [_reminder(self._undo)])

    def lines(self) -> Iterator[Line]:
        yield from super().lines()
        yield from _reminder(self._undo)

    def summary(self) -> Line:
        report, left = self.report, len(self._undo.left)
        done = tally(report) if report.results else "nothing was written"
        if report.has_failed:
            return prose(f"Undo failed: {done}.", "red")
        if left:
            return prose(f"Undo did all that it may: {done}, {left:,} left.", "yellow")
        return prose(f"Undo complete: {done}.", "green")

    def fields(self) -> dict[str, Any]:
        applied = self._undo.applied
        return super().fields() | {
            "undoes": {"startedAt": applied.started_at, "gitCommit": applied.git_commit},
            "left": [_left_json(each) for each in self._undo.left],
            "reminder": next((line.text for line in _reminder(self._undo)), None),
        }
