"""What a definition will send, and to whom, once a plan has been applied."""

from collections.abc import Iterator

from zconf._core.text import listed, quoted
from zconf._kinds.contract.changes import Change, Preview
from zconf._kinds.contract.objects import Scene, Value
from zconf._kinds.contract.references import Ref
from zconf._kinds.notifications import callout_templates, email_templates, matching
from zconf._kinds.notifications.matching import PROFILES
from zconf._kinds.notifications.on_event import is_own_event

_KINDS = {kind.key: kind for kind in (email_templates.KIND, callout_templates.KIND)}
# Standard events that come a number of days before or after a date.
_TIMED = {1120, 1140, 1220, 1230, 1810, 2210}


def held_as(key: str, name: str, scene: Scene) -> str:
    """What the tenant calls it, which is another name if it is about to be renamed."""
    live = scene.live[key].get(name) if key in scene.live else None
    return live.name if live else name


def planned(key: str, name: str, scene: Scene) -> Value | None:
    """An object as it will be, if the tenant or the plan has it."""
    live = scene.live[key].get(name)
    renamed = (new for new, olds in scene.live[key].formerly.items() if name in olds)
    ref = Ref(key, next(renamed, name))
    declared = scene.declaration(ref) if ref in scene.to_write else None
    if not (live or declared):
        return None
    return (live.value if live else {}) | (declared.value if declared else {})


def is_timed(definition: Value, scene: Scene) -> bool:
    """Zuora does not document how this API sets the days, so a new one may fire on any."""
    if is_own_event(definition):
        return planned("scheduledEvents", definition["eventTypeName"], scene) is not None
    return definition.get("eventCategory") in _TIMED


def templates(definition: Value, *, only_active: bool = False) -> Iterator[Ref]:
    if definition.get("emailTemplate") and (definition.get("emailActive") or not only_active):
        yield Ref("emailTemplates", definition["emailTemplate"])
    if definition.get("calloutActive") or not only_active:
        yield from (Ref("calloutTemplates", x) for x in definition.get("calloutTemplates", ()))


def _deliveries(definition: Value, scene: Scene) -> list[tuple[Ref, str]]:
    """Each template that it sends, with each profile that it sends it for."""
    if not definition.get("active"):
        return []
    profiles = matching.homes(definition, scene.live[PROFILES]) or ["the default profile"]
    refs = (Ref(key, held_as(key, x, scene)) for key, x in templates(definition, only_active=True))
    return [(ref, profile) for ref in refs for profile in profiles]


def _destination(template: Ref, scene: Scene) -> str:
    value, describe = planned(*template, scene), _KINDS[template.kind].destination
    return describe(value) if value and describe else _KINDS[template.kind].title(template.name)


def _profile(name: str, scene: Scene) -> str:
    is_muted = (planned(PROFILES, name, scene) or {}).get("muted")
    return quoted(name) + " (muted)" * bool(is_muted)


def previewed(preview: Preview, change: Change, after: Value, scene: Scene) -> Preview:
    if is_timed(after, scene):
        note = "Zuora does not document how this API sets its days: check its timing afterwards."
        preview = preview._replace(notes=[*preview.notes, note])
    before = change.live.value if change.live else {}
    kept = {x: [*before[x], *after[x]] for x in (PROFILES, "calloutTemplates") if x in before}
    sent = _deliveries(before, scene)
    new = [each for each in _deliveries(after | kept, scene) if each not in sent]
    if new:
        what = dict.fromkeys(_destination(template, scene) for template, _ in new)
        whose = dict.fromkeys(_profile(name, scene) for _, name in new)
        return preview._replace(contacts=f"{'; '.join(what)}; for the accounts of {listed(whose)}")
    if sent and _deliveries(after, scene):
        return preview._replace(notes=[*preview.notes, "It is active: this changes what it sends."])
    return preview
