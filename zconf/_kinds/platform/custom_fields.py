"""Custom fields on Zuora's own objects. A PUT replaces all those of an object, hence the care."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

from pydantic import model_validator

from zconf._core.diagnostics import Diagnostic, ZconfError, diagnostics_of, refusal, shown_path
from zconf._core.text import listed
from zconf._kinds.contract.capabilities import Portable, Updatable
from zconf._kinds.contract.changes import Change, Difference, Preview, Request
from zconf._kinds.contract.fields import Invalid, Model
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.platform import definitions
from zconf._kinds.platform.attributes import SCREEN_ONLY
from zconf._kinds.platform.inspection import Inspection, fields_in
from zconf._kinds.shapes.custom_fields import KEY, PATH, SUFFIX
from zconf._kinds.shapes.values import details, without
from zconf._zuora.client import Client
from zconf._zuora.replies import malformed

_SWITCH = "allowCustomFieldWrites"
_DOCUMENTED = [("string", None, False), ("string", "date", False)]  # type, format, multiselect


class _Identity(Model):
    object: definitions.ObjectName
    name: definitions.FieldName


class CustomField(definitions.Definition, _Identity):
    """A field added to one of Zuora's objects."""

    @model_validator(mode="before")
    @classmethod
    def _is_within_the_api(cls, value: Any) -> Any:
        if isinstance(value, dict) and (given := [x for x in SCREEN_ONLY if x in value]):
            problem = f"has {listed(given)}, which Zuora's API neither shows nor sets"
            raise Invalid(problem, "Leave that out, and set it in Zuora.")
        return value


class LiveFields(Snapshot):
    client: Client
    faults: dict[str, list[Diagnostic]]  # by object: why a plan must not write it
    written_from: tuple[Inspection, Path] | None = None  # and where that is saved

    def inspect(self, name: str) -> Inspection:
        """Raises unless the object's fields can be sent back whole."""
        inspection = Inspection.of(self.client, name)
        own = (each.value for each in self.objects if each.value["object"] == name)
        inspection.require_complete(each["name"] for each in own)
        return inspection

    def faults_of(self, name: str) -> list[Diagnostic]:
        try:
            self.inspect(name)
        except ZconfError as problem:
            return list(diagnostics_of(problem))
        return []


class CustomFields(Updatable, Portable):
    key = KEY
    noun = "custom field"
    identity = ("object", "name")
    model = CustomField
    is_permanent = True

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterable[str]:
        return (PATH,)

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> LiveFields:
        body, _ = reader.setting(PATH, with_schemas=declarations is None or bool(declarations))
        live = LiveFields(self._objects_in(body))
        live.client, scene = reader.client, reader.scene
        may_write = _SWITCH in scene.allowed and scene.stage != "apply"
        wanting = (x for x in declarations or () if may_write and not self._is_met(x, live, scene))
        names = sorted({each.value["object"] for each in wanting})
        live.faults = dict(zip(names, reader.client.each(live.faults_of, names), strict=True))
        return live

    def _objects_in(self, body: Any) -> Iterator[LiveObject]:
        call = f"GET /settings{PATH}"
        by_object = body.get("definitions") if isinstance(body, dict) else None
        if not isinstance(by_object, dict):
            raise malformed(call, "an object with definitions")
        for holder, definition in by_object.items():
            for name, field in fields_in(definition, call).items():
                if name.endswith(SUFFIX):
                    named = field | {"object": holder, "name": name}
                    value = definitions.as_filed(CustomField, named, call)
                    yield LiveObject(f"{holder}/{name}", None, value)

    def _is_met(self, declaration: Declaration, live: Snapshot, scene: Scene) -> bool:
        held = live.get(declaration.name)
        return bool(held and not self.compare(declaration.value, held, scene))

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        return definitions.differences(live.value, declared)

    def withheld(self, change: Change, scene: Scene) -> str | None:
        if _SWITCH in scene.allowed:
            return None
        return (
            f"Enter {'the values of the files' if change.live else 'it as shown'} in Zuora, in the "
            f"Object Manager under {change.declaration.value['object']}. Or let zconf write custom "
            f"fields: set {_SWITCH}: true in environment.yaml."
        )

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        live, seen = cast(LiveFields, scene.live[self.key]), set()
        for change in (each for each in changes if each.is_write):
            declaration, value = change.declaration, change.declaration.value
            yield from definitions.narrowings(declaration, change.diff)
            form = (value["type"], value.get("format"), bool(value.get("multiselect")))
            if not change.live and (form not in _DOCUMENTED or definitions.OTHERS in value):
                yield declaration.warning(
                    ("type",),
                    "Zuora documents only plain text, picklist and date fields here; the "
                    f"{declaration} is sent as written.",
                    "To be sure of its spelling, make one in a sandbox and export it.",
                )
            if (name := value["object"]) not in seen:
                seen.add(name)
                place = declaration.origin.at("object")
                yield from (replace(each, place=place) for each in live.faults.get(name, ()))
                yield declaration.warning(
                    ("object",),
                    f"This rewrites every custom field of {name}. Zuora's API does not show which "
                    "are indexed or required, so zconf cannot check that they stay so.",
                    "Try it in a sandbox first.",
                )

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        return {
            change.declaration.name: Preview(
                details(self._as_sent({}, change.declaration)),
                irreversible="its type is fixed, and removing it would delete its values",
            )
            for change in changes
            if change.action == "create"
        }

    def _as_sent(self, held: Value, declaration: Declaration) -> Value:
        value = declaration.value
        return definitions.as_sent(value["name"], held, without(value, self.identity))

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        """One object only, so that each is read just before its write and checked just after."""
        live, name = cast(LiveFields, scene.live[self.key]), changes[0].declaration.value["object"]
        own = [change for change in changes if change.declaration.value["object"] == name]
        before = live.inspect(name)
        fields = dict(before.fields)
        for change in own:
            field = change.declaration.value["name"]
            if change.live or field not in fields:
                fields[field] = self._as_sent(fields.get(field, {}), change.declaration)
        saved = before.save(scene.backups, f"{live.client.clock.now():%Y%m%dT%H%M%SZ}")
        live.client.listener.notice(f"Saved the custom fields of {name} as {shown_path(saved)}.")
        live.written_from = before, saved
        body = before.reply["schema"] | {"properties": fields}
        yield Request(f"/settings{PATH}/{name}", body, [each.declaration.name for each in own])

    def require_intact(self, before: Snapshot, after: Snapshot, written: Collection[str]) -> None:
        live = cast(LiveFields, before)
        assert live.written_from
        earlier, saved = live.written_from
        own = {name.removeprefix(f"{earlier.name}/") for name in written}
        lost = dict.fromkeys(earlier.losses_by(Inspection.of(live.client, earlier.name), own))
        if lost:
            raise refusal(
                f"After zconf wrote the custom fields of {earlier.name}, {listed(lost)}.",
                "Nothing more was written. Look in Zuora at once: a deleted field loses its "
                f"values. {shown_path(saved)} has the fields as they were.",
            )

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        return live.value


KIND = CustomFields()
