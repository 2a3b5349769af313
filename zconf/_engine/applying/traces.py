"""What a write changed, as a report keeps it for `undo`. It never holds a secret."""

from typing import Any

from pydantic import ConfigDict

from zconf._core.secrets import HIDDEN, Steps, leaves, secrets_in
from zconf._engine.applying.report import Result
from zconf._engine.planning.plan import Plan
from zconf._kinds.contract.capabilities import Declarable, Portable, Updatable
from zconf._kinds.contract.changes import Change, Preview
from zconf._kinds.contract.compare import overlay
from zconf._kinds.contract.fields import Model
from zconf._kinds.contract.objects import LiveObject, Scene, Value
from zconf._kinds.registry import kind_of

FORMAT = 1


class Values(Model):
    """Whole fields, as a file would declare them. None is a field that is not set."""

    model_config = ConfigDict(extra="ignore", populate_by_name=True)

    before: dict[str, Any] | None = None
    after: dict[str, Any] | None = None


class Displaced(Values):
    name: str
    id: str | None


class Lasting(Model):
    field: str | None  # None for the object itself
    reason: str


class Trace(Values):
    displaced: list[Displaced] = []  # noqa: RUF012 - pydantic copies it
    cannot_be_undone: list[Lasting] = []  # noqa: RUF012


def state_of(kind: Declarable, live: LiveObject, scene: Scene) -> Value:
    return kind.portable(live, scene.live[kind.key]) if isinstance(kind, Portable) else live.value


def has_secret(value: Any, path: Steps) -> bool:
    is_hidden = any(isinstance(each, str) and HIDDEN in each for _, each in leaves(value))
    return is_hidden or any(secrets_in(value, path))


def without_secrets(value: Value, *path: str) -> Value:
    return {
        name: without_secrets(each, *path, name) if isinstance(each, dict) else each
        for name, each in value.items()
        if isinstance(each, dict) or not has_secret(each, (*path, name))
    }


def trace_of(result: Result, plan: Plan) -> Trace:
    change, kind = result.change, kind_of(result.change.declaration)
    if result.outcome not in ("created", "updated", "unconfirmed", "failed"):
        return Trace()
    is_read_back = not result.is_trouble or bool(result.diff)
    seen = result.seen if is_read_back and isinstance(kind, Updatable) else None
    after = state_of(kind, *seen) if seen else None
    trace = _updated(change, plan, after) if change.live else _created(change, plan)
    trace.displaced = _displaced(change, plan.scene)
    if seen and isinstance(kind, Updatable) and not change.live:
        is_needed = trace.displaced or kind.deactivation(*seen)
        trace.after = without_secrets(after or {}) if is_needed else None
    if result.outcome == "failed" and not seen:  # an update may have been made in part
        return Trace(before=trace.before, after=trace.after)
    return trace


def _created(change: Change, plan: Plan) -> Trace:
    kind = kind_of(change.declaration)
    reason = plan.preview(change).irreversible
    reason = reason or kind.is_permanent * f"{kind.nouns} are never taken back"
    return Trace(cannot_be_undone=[Lasting(field=None, reason=reason)] if reason else [])


def _updated(change: Change, plan: Plan, seen: Value | None) -> Trace:
    assert change.live
    kind, held = kind_of(change.declaration), change.live.value
    was = state_of(kind, change.live, plan.scene)
    before, after, lasting = {}, {}, []
    for field in dict.fromkeys(str(each.path[0]) for each in change.diff):
        part = change._replace(diff=[each for each in change.diff if each.path[0] == field])
        if any(has_secret([old, new], path) for path, old, new in part.diff):
            lasting.append(Lasting(field=field, reason="it may be secret, so no report holds it"))
        elif reason := _irreversible(part, plan):
            lasting.append(Lasting(field=field, reason=reason))
        elif seen is not None and (field in was or field in seen):
            before[field], after[field] = was.get(field), seen.get(field)
        else:  # it was not read back, or is not a field that an export has
            before[field] = was.get(field, held.get(field))
            after |= overlay(was, {field: None} | change.declaration.value, part.diff)
    return Trace(
        before=without_secrets(before), after=without_secrets(after), cannot_be_undone=lasting
    )


def _irreversible(part: Change, plan: Plan) -> str | None:
    """Asked field by field, so that one switch does not hold back the rest of its page."""
    if not plan.preview(part).irreversible:
        return None
    previews = kind_of(part.declaration).preview([part], plan.scene)
    return previews.get(part.declaration.name, Preview()).irreversible


def _displaced(change: Change, scene: Scene) -> list[Displaced]:
    kind = kind_of(change.declaration)
    effects = kind.side_effects(change, scene) if isinstance(kind, Updatable) else {}
    return [
        Displaced(name=name, id=live.id, before={x: live.value.get(x) for x in after}, after=after)
        for name, after in effects.items()
        if (live := scene.live[kind.key].get(name))
    ]
