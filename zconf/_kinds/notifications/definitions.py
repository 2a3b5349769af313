"""A notification definition joins an event, templates and communication profiles."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Annotated, Any, ClassVar, cast
from urllib.parse import quote

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import folded, listed, quoted
from zconf._kinds.contract.changes import Change, Difference, Preview
from zconf._kinds.contract.fields import Flag, Model, Name, Text
from zconf._kinds.contract.limits import OneOf, Text255
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Refers
from zconf._kinds.notifications import definition_rules, matching, sending
from zconf._kinds.notifications.matching import PROFILE, PROFILES
from zconf._kinds.notifications.on_event import EventResource, FilterParameter, OnEvent
from zconf._kinds.notifications.rows import DEFINITIONS
from zconf._kinds.notifications.sending import held_as
from zconf._kinds.notifications.shape import LiveResource
from zconf._zuora.paging import Row, rows_in

_FLAGS = ("active", "emailActive", "calloutActive")
_LISTS = (PROFILES, "calloutTemplates")  # each of the kind that it is named after
_ACCOUNTS = ("Account.Id", "ParentAccount.Id", "SubscriptionOwnerAccount.Id")
_EMAIL = Refers("emailTemplates", id_field="emailTemplateId", may_be_inactive=True)
_CALLOUT = Refers("calloutTemplates", id_field="calloutTemplateIds", may_be_inactive=True)


class FilterRule(Model):
    condition: Text
    description: Text255 | None = None
    parameters: dict[str, FilterParameter] | None = None


class NotificationDefinition(OnEvent):
    """What is sent at an event. With communicationProfile, that profile is part of its name."""

    communication_profile: Annotated[Name, Refers(PROFILES)] | None = None
    communication_profiles: (
        list[Annotated[Name, Refers(PROFILES, id_field="communicationProfileIds")]] | None
    ) = None
    email_active: Flag | None = None
    email_template: Annotated[Name, _EMAIL] | None = None
    callout_active: Flag | None = None
    callout_templates: list[Annotated[Name, _CALLOUT]] | None = None
    filter_rule: FilterRule | None = None
    filter_rule_params: dict[str, Text] | None = None
    associated_account: Annotated[Text, OneOf(*_ACCOUNTS)] | None = None


class LiveDefinitions(LiveResource):
    built_in: Mapping[str, set[str]] = {}  # folded names, by profile, as its settings list them


class Definitions(EventResource):
    snapshot_type: ClassVar[type[LiveDefinitions]] = LiveDefinitions

    def identify(self, value: Mapping[str, Any]) -> str | None:
        return super().identify(value) if value.get(PROFILE) else _text(value.get("name"))

    def from_zuora(self, row: Row) -> Row:
        inline = row.get("callout")
        one_of = {
            "communicationProfileIds": row.get("communicationProfileId"),
            "calloutTemplateIds": inline.get("id") if isinstance(inline, dict) else None,
        }
        lists = {key: row.get(key) or [one] * bool(one) for key, one in one_of.items()}
        return super().from_zuora(row) | lists | {name: bool(row.get(name)) for name in _FLAGS}

    def to_zuora(self, body: Value) -> Value:
        """Both of Zuora's fields for the profiles: an older release knows only the one."""
        ids = body.get("communicationProfileIds")
        first = {"communicationProfileId": ids[0]} if ids else {}
        return {name: each for name, each in body.items() if name != PROFILE} | first

    def _sent(self, value: Value, scene: Scene) -> Value:
        profiles = matching.declared_profiles(value)
        return super()._sent(value | ({PROFILES: profiles} if profiles else {}), scene)

    def reads_too(self) -> Iterable[str]:
        return (*super().reads_too(), "eventTriggers")

    def identified(self, found: Sequence[LiveObject], reader: Reader) -> Iterable[LiveObject]:
        declared = (reader.scene.declared or reader.scene.filed).get(self.key, {}).values()
        return matching.named(found, declared, reader.snapshot(PROFILES))

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveDefinitions:
        snapshot = cast(LiveDefinitions, super().read(reader, declarations))
        profiles = reader.snapshot(PROFILES)
        new = (x.value for x in declarations or () if x.name not in snapshot.by_name)
        homes = {y for x in new if "eventCategory" in x for y in matching.homes(x, profiles)}
        held = [live for live in profiles.objects if live.name in homes]

        def names_in(profile: LiveObject) -> tuple[str, set[str]]:
            path = f"/settings/communication-profiles/{quote(str(profile.id), safe='')}"
            rows = rows_in(reader.client.read(f"{path}/notifications"), f"GET {path}/notifications")
            unlisted = (row for row in rows if row.get("id") not in snapshot.rows)
            return profile.name, {folded(str(row.get("name"))) for row in unlisted}

        snapshot.built_in = dict(reader.client.each(names_in, held))
        return snapshot

    def check(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().check(declarations, scene)
        yield from definition_rules.check(declarations, scene)

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        """A list names what must be there: the tenant keeps what it has besides."""
        wanted = dict(declared)
        if "emailTemplate" in wanted:
            wanted["emailTemplate"] = held_as("emailTemplates", wanted["emailTemplate"], scene)
        found = super().compare({x: y for x, y in wanted.items() if x not in _LISTS}, live, scene)
        for name in (each for each in _LISTS if each in declared):
            held = live.value.get(name, [])
            if new := [x for x in declared[name] if held_as(name, x, scene) not in held]:
                found.append(Difference((name,), held or None, sorted([*held, *new])))
            elif live.id is None and len(held) > len(declared[name]):  # the files are to gain some
                found.append(Difference((name,), held, declared[name]))
        return found

    def as_created(self, change: Change, scene: Scene) -> Value:
        value = super().as_created(change, scene)
        return value | {"active": False} if sending.is_timed(value, scene) else value

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        yield from super().review(changes, scene)
        snapshot = cast(LiveDefinitions, scene.live[self.key])
        yield from definition_rules.claimed_twice(changes)
        for change in changes:
            if change.is_write:
                yield from definition_rules.review(change, self.result(change), scene)
            if change.action == "create":
                yield from definition_rules.namesakes(change.declaration, snapshot.built_in, scene)

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        previews = super().preview(changes, scene)
        for change in changes:
            preview = previews.get(change.declaration.name, Preview())
            if change.is_write:
                after = self.result(change) if change.live else self.as_created(change, scene)
                preview = sending.previewed(preview, change, after, scene)
            elif _awaits_a_check(change, scene):
                note = "zconf creates it inactive. Check its timing in Zuora, then switch it on."
                preview = preview._replace(notes=[*preview.notes, note])
            kept = _undeclared(change.declaration.value, change.live, scene) if change.live else ()
            previews[change.declaration.name] = preview._replace(notes=[*preview.notes, *kept])
        return previews


def _awaits_a_check(change: Change, scene: Scene) -> bool:
    is_off = any(each.path == ("active",) and each.declared for each in change.diff)
    return is_off and sending.is_timed(change.declaration.value, scene)


def _text(value: Any) -> str | None:
    return value if value and isinstance(value, str) else None


def _undeclared(declared: Value, live: LiveObject, scene: Scene) -> Iterator[str]:
    for name in (each for each in _LISTS if each in declared):
        known = matching.declared_profiles(declared) if name == PROFILES else declared[name]
        if others := set(live.value.get(name, ())) - {held_as(name, x, scene) for x in known}:
            yield f"It keeps {listed(map(quoted, sorted(others)))} too: zconf removes no {name}."


def _required(definition: Value) -> Iterator[str]:
    switches = {"emailActive": "emailTemplate", "calloutActive": "calloutTemplates"}
    return (field for switch, field in switches.items() if definition.get(switch))


KIND = Definitions(
    key="notificationDefinitions",
    noun="notification",
    path=DEFINITIONS,
    model=NotificationDefinition,
    identity=(PROFILE, "name"),
    on_create=dict.fromkeys(_FLAGS, False),
    per_environment=_FLAGS,
    clearable=("description",),
    requires=_required,
)
