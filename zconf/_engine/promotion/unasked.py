"""What a promotion leaves out, of the things that it only came across. Each is named."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from zconf._config.declarations import scene_of
from zconf._core.events import Listener
from zconf._engine.planning.plan import Plan, compare, review
from zconf._engine.planning.planner import look, open_tenant
from zconf._engine.planning.references import Resolver
from zconf._engine.planning.selection import only_flag
from zconf._engine.promotion.comparison import Comparison
from zconf._engine.promotion.edits import Edit, declared_in
from zconf._engine.promotion.prerequisites import declared_after
from zconf._engine.promotion.skips import Skip
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Scene
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import CORE, kind_of


class Rehearsal:
    """Plans the edits against TO's tenant before any is written. It reads the tenant once."""

    def __init__(self, comparison: Comparison, listener: Listener) -> None:
        self._comparison, self._listener = comparison, listener
        self._environment = comparison.target.environment
        self._scene: Scene | None = None

    def left_out(self, edits: Sequence[Edit]) -> dict[Edit, Skip]:
        """Others may follow once these are gone."""
        is_sweep = self._comparison.coverage.is_sweep
        by_ref = {edit.ref: edit for edit in edits if is_sweep or self._is_unasked(edit.ref)}
        if not by_ref:
            return {}
        plan = self._plan(edits)
        own = [change for change in plan.changes if change.declaration.ref in by_ref]
        skips = [skip for change in own for skip in self._unwanted(change, plan)]
        if is_sweep and not skips:
            skips = list(self._refused(own, plan))
        return {by_ref[Ref(x.kind, str(x.name))]: x for x in reversed(skips)}

    def _is_unasked(self, ref: Ref) -> bool:
        comparison = self._comparison
        files = (comparison.source_files, comparison.target_files)
        is_picked = ref.kind in comparison.selection.kinds
        return not (ref.kind in CORE or is_picked or any(declared_in(x, ref) for x in files))

    def _plan(self, edits: Sequence[Edit]) -> Plan:
        environment, declared = self._environment, declared_after(edits, self._comparison)
        scene = scene_of(environment, declared)
        objects = Resolver(scene).with_context(edit.result for edit in edits if edit.result)
        if not self._scene:
            with open_tenant(environment, self._listener) as tenant:
                self._scene = look(tenant, scene, objects)
        is_upsert = environment.settings.policy == "upsert"
        scene = replace(self._scene, declared=declared)
        changes, scene = compare(objects, scene, lambda _: is_upsert)
        return Plan(environment, self._comparison.target.tenant, scene, changes, [], [])

    def _unwanted(self, change: Change, plan: Plan) -> Iterator[Skip]:
        ref, name = change.declaration.ref, self._environment.name
        comparison, is_unasked = self._comparison, self._is_unasked(ref)
        how = f"To promote it, declare it{'' if is_unasked else f' in {name}'} or use "
        how += f"{only_flag(ref)}."
        is_for_good = kind_of(change.declaration).is_permanent and not change.live
        # A declared object that is missing, such as a custom field, still goes into the files.
        is_spared = (is_unasked and comparison.coverage.is_extra(ref.kind, name)) or (
            comparison.coverage.only_sweeps(ref.kind)
            and change.live
            and not declared_in(comparison.target_files, ref)
        )
        if is_unasked and (is_for_good or plan.preview(change).irreversible):
            yield Skip(*ref, "irreversible", name, "it could never be changed back", how)
        elif change.action == "drift" and is_spared:
            why = f"it would only be drift in {name}"
            yield Skip(*ref, "drift", name, why, f"{change.withheld} {how}".lstrip())

    def _refused(self, changes: Sequence[Change], plan: Plan) -> Iterator[Skip]:
        by_source = {each.declaration.place.source: each.declaration.ref for each in changes}
        name = self._environment.name
        for found in review(plan.compared, plan.scene):
            ref = by_source.get(found.place.source) if found.place else None
            if ref and found.severity == "error":
                why = f"the plan of {name} would refuse it"
                yield Skip(*ref, "refused", name, why, f"{found.message} {found.hint}")
