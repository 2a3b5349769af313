"""Planning an undo: an ordinary plan, whose declarations come from a report."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from zconf._config.declarations import check, load_declarations, scene_of
from zconf._config.environment import Environment
from zconf._core.diagnostics import Diagnostic, only_warnings
from zconf._core.text import listed, quoted
from zconf._core.tree import dotted
from zconf._engine.planning.order import as_declared
from zconf._engine.planning.plan import Plan, compare, review
from zconf._engine.planning.planner import look
from zconf._engine.promotion.undoing.report_file import Applied, require_its_tenant
from zconf._engine.promotion.undoing.reversal import Left, Reversal
from zconf._engine.promotion.undoing.reverser import Reverser, needs_tenant
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS, readable
from zconf._zuora.connection import Tenant


@dataclass(frozen=True)
class Undo:
    applied: Applied
    plan: Plan
    left: list[Left]


def plan_undo(applied: Applied, report: Path, environment: Environment, tenant: Tenant) -> Undo:
    require_its_tenant(report, applied.identity, tenant.identity)
    files = cache(lambda: load_declarations(environment).by_kind)  # only if there are secrets

    def declared(ref: Ref) -> Value:
        declaration = files().get(ref.kind, {}).get(ref.name)
        return declaration.value if declaration else {}

    keys = {entry.kind for entry in applied.results if needs_tenant(entry)}
    scene = scene_of(environment, {}, stage="recheck", today=tenant.today())
    live = Reader(tenant, dict.fromkeys(keys), scene, readable).read(x for x in KEYS if x in keys)
    reverser = Reverser(replace(scene, live=live), report, declared)
    left = [each for entry in applied.results for each in reverser.take(entry)]
    return Undo(applied, _Planner(environment, tenant, left).plan(reverser.conclude()), left)


class _Planner:
    """What cannot go back is left and named, so that it does not hold up the rest."""

    def __init__(self, environment: Environment, tenant: Tenant, left: list[Left]) -> None:
        self._environment, self._tenant, self._left = environment, tenant, left
        self._open: dict[Declaration, Reversal] = {}

    def plan(self, reversals: Iterable[Reversal]) -> Plan:
        for each in reversals:
            found: list[Diagnostic] = []
            if declaration := each.declaration(each.fields, found):
                self._open[declaration] = each
            else:
                self._left.append(Left(each.ref, "refused", found[0].message.rstrip(".")))
        while self._drop_faulty(check(self._declaring(scene_of(self._environment, {})))):
            pass
        scene = self._declaring(scene_of(self._environment, {}, stage="recheck"))
        scene = look(self._tenant, scene, list(self._open))
        while True:
            changes, scene = compare(list(self._open), self._declaring(scene), lambda _: True)
            if not self._drop_unwritten(changes):
                found = list(review(changes, scene))
                if not self._drop_faulty(found):
                    break
        warnings = only_warnings(found)
        return Plan(self._environment, self._tenant.identity, scene, changes, [], warnings)

    def _declaring(self, scene: Scene) -> Scene:
        return replace(scene, declared=as_declared(self._open))

    def _drop_faulty(self, found: Iterable[Diagnostic]) -> bool:
        by_source = {each.place.source: each for each in self._open}
        count = len(self._open)
        for each in list(found):
            source = each.place.source if each.place and each.severity == "error" else None
            if source and source in by_source:
                ref = self._open.pop(by_source.pop(source)).ref
                self._left.append(Left(ref, "refused", each.message.rstrip(".")))
        return len(self._open) < count

    def _drop_unwritten(self, changes: Iterable[Change]) -> bool:
        count = len(self._open)
        for change in changes:
            if left := list(self._obstacles(change, self._open[change.declaration])):
                del self._open[change.declaration]
                self._left += left
        return len(self._open) < count

    def _obstacles(self, change: Change, reversal: Reversal) -> Iterator[Left]:
        ref, policy = reversal.ref, self._environment.settings.policy
        others = [dotted(each.path) for each in change.diff if each.path[0] not in reversal.fields]
        if not change.live:
            yield Left(ref, "changed", "it is no longer in the tenant")
        elif change.live.id != reversal.live.id:
            yield Left(ref, "changed", f"another one is called {quoted(change.live.name)} now")
        elif change.withheld:
            yield Left(ref, "refused", change.withheld.rstrip("."))
        elif others:
            yield Left(ref, "refused", f"its update would also change {listed(others)}")
        elif policy != "upsert":
            for each in change.diff:
                yield Left(ref, "policy", f"the policy is {policy}", dotted(each.path), each)
