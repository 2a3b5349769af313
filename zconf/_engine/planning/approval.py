"""What somebody approved, and whether the tenant still stands where it did then."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from zconf._config.declarations import check, scene_of
from zconf._config.environment import Environment
from zconf._core.diagnostics import Diagnostic, error, only_warnings, refusal
from zconf._core.text import counted, quoted, shortened
from zconf._core.tree import dotted
from zconf._engine.planning.order import as_declared
from zconf._engine.planning.plan import Plan, by_kind, compare, review
from zconf._engine.planning.planner import look
from zconf._engine.planning.references import Resolver
from zconf._engine.planning.renames import twins_of_creates
from zconf._kinds.contract.capabilities import Portable
from zconf._kinds.contract.changes import Action, Change
from zconf._kinds.contract.compare import declared_differences
from zconf._kinds.contract.objects import Declaration, Scene, Value
from zconf._kinds.registry import kind_of
from zconf._zuora.connection import Tenant
from zconf._zuora.identity import Identity

_PLAN_AGAIN = "Nothing was written. Plan again, and review the new plan."


@dataclass(frozen=True)
class ApprovedChange:
    declaration: Declaration
    action: Action
    before: Value | None  # for an update, the object as it was
    paths: Sequence[str]  # and the fields that were to change


@dataclass(frozen=True)
class Approval:
    tenant: Identity
    key_field: str | None
    changes: Sequence[ApprovedChange]
    references: Sequence[Declaration]  # other objects that bear on the changes
    neighbours: Mapping[str, Sequence[str]] = field(default_factory=dict)  # of a saved plan


def _state(change: Change, scene: Scene) -> Value | None:
    kind = change.declaration.kind
    if change.action != "update" or not change.live or not isinstance(kind, Portable):
        return None
    return kind.portable(change.live, scene.live[kind.key])


def approval_of(plan: Plan) -> Approval:
    changes = [
        ApprovedChange(
            change.declaration,
            change.action,
            _state(change, plan.scene),
            [dotted(each.path) for each in change.diff],
        )
        for change in plan.changes
    ]
    reached = Resolver(plan.scene).with_context(change.declaration for change in changes)
    return Approval(plan.tenant, plan.scene.key_field, changes, reached[len(changes) :])


def neighbours_in(plan: Plan) -> dict[str, list[str]]:
    """The names that the tenant has, in each kind of setting that the plan adds to."""
    creates = (change for change in plan.changes if change.action == "create")
    keys = (kind.key for kind, _ in by_kind(creates) if isinstance(kind, Portable))
    return {key: sorted(plan.scene.live[key].by_name) for key in keys}


def recheck(approval: Approval, environment: Environment, tenant: Tenant) -> Plan:
    """The approved changes against the tenant as it is now. Raises if any has gone stale."""
    approved = {change.declaration: change for change in approval.changes}
    declared = as_declared([*approved, *approval.references])
    scene = scene_of(environment, declared, stage="recheck")
    warnings = only_warnings([*_forbidden(approval, environment), *check(scene)])

    scene = look(tenant, scene, approved)
    changes, scene = compare(list(approved), scene, lambda each: approved[each].action != "drift")
    only_warnings(
        error(f"The {x.declaration} can no longer be written.", x.withheld, x.declaration.place)
        for x in changes
        if x.withheld and approved[x.declaration].action != "drift"
    )
    only_warnings(
        error(
            f"The {change.declaration} has changed since the plan was made: {cause}.",
            _PLAN_AGAIN,
            change.declaration.place,
        )
        for change in changes
        if (cause := _staleness(approved[change.declaration], change, scene))
    )
    only_warnings(_renamed_since(approval, changes, scene))
    warnings = only_warnings([*warnings, *review(changes, scene)])
    return Plan(environment, tenant.identity, scene, changes, [], warnings)


def require_same_tenant(planned: Identity, reached: Identity) -> None:
    if not (planned.tenant_id and reached.tenant_id):
        raise refusal(
            f"The plan cannot be matched to its tenant: {reached.url} does not say which it is.",
            "Let the OAuth client's user read the entity profile, or use --auto-approve.",
        )
    if not planned.is_same_as(reached):
        raise refusal(
            f"This plan is for {planned.in_full()}, but the environment opens {reached.in_full()}.",
            "Nothing was written. Apply it with the environment and credentials that planned it.",
        )


def _forbidden(approval: Approval, environment: Environment) -> Iterator[Diagnostic]:
    settings = environment.settings
    updates = sum(change.action == "update" for change in approval.changes)
    if updates and settings.policy != "upsert":
        yield error(
            f"The plan has {counted(updates, 'update')}, but the policy of "
            f"{quoted(environment.name)} is {settings.policy}.",
            "Nothing was written. Set policy: upsert, or plan again.",
            environment.origin.at("policy"),
        )
    has_keys = any("key" in change.declaration.kind.identity for change in approval.changes)
    if has_keys and approval.key_field != settings.key_field:
        place = environment.origin.at("keyField")
        yield error("keyField has changed since the plan was made.", _PLAN_AGAIN, place)


def _renamed_since(
    approval: Approval, changes: Sequence[Change], scene: Scene
) -> Iterator[Diagnostic]:
    """A plan that was saved before a rename knows only the old name, and would create it again."""
    for kind, own in by_kind(changes):
        if isinstance(kind, Portable) and kind.key in approval.neighbours:
            known = set(approval.neighbours[kind.key])
            for declaration, names in twins_of_creates(kind, own, scene, known):
                yield error(
                    f"The {declaration} may have been renamed since the plan was made: the tenant "
                    f"has gained {quoted(names[0])}, which is the same but for the name.",
                    _PLAN_AGAIN,
                    declaration.place,
                )


def _staleness(approved: ApprovedChange, now: Change, scene: Scene) -> str | None:
    kind = kind_of(now.declaration)
    if now.action == "none" or now.action == approved.action != "update":
        return None
    if now.live is None:
        return "it is no longer in the tenant"
    if approved.action == "create":
        if {each.path[0] for each in now.diff} <= kind.set_after_create:
            return None  # an earlier apply got as far as the create
        return f"the tenant has it now, and its {_is(now.diff[0].path, now.diff[0].live)}"

    before, after = approved.before or {}, _state(now, scene) or {}
    # A counter may have advanced: the kind's own comparison allows for that.
    moved = kind.compare(before, now.live, scene)
    gained = declared_differences(before, {key: after[key] for key in after.keys() - before.keys()})
    changed = [(each.path, each.live) for each in moved]
    changed += [(each.path, each.declared) for each in gained]
    changed += [
        (each.path, each.live) for each in now.diff if dotted(each.path) not in approved.paths
    ]
    # A field that an earlier apply has already set is in place, not stale.
    remaining = {dotted(each.path) for each in now.diff}
    for path, value in changed:
        if dotted(path) in remaining or dotted(path) not in approved.paths:
            return f"its {_is(path, value)}"
    return None


def _is(path: Sequence[Any], value: Any) -> str:
    shown = "not set" if value is None else quoted(value) if isinstance(value, str) else value
    return f"{dotted(path)} is {shortened(str(shown), 80)}"
