"""Definitions of custom objects. They only ever grow: a migration carries one change a call."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Any, Self

from pydantic import model_validator

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted, suggestion
from zconf._kinds.contract.capabilities import Creatable, Portable, Updatable
from zconf._kinds.contract.changes import Change, Difference, Preview, Receipt, Request
from zconf._kinds.contract.compare import as_declared, declared_differences
from zconf._kinds.contract.fields import Flag, Invalid, Model, Name, Text
from zconf._kinds.contract.limits import OneOf, at_most, entries
from zconf._kinds.contract.objects import Declaration, LiveObject, Scene, Snapshot, Value
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Refers
from zconf._kinds.platform import definitions
from zconf._kinds.platform.definitions import FieldName, ObjectName
from zconf._kinds.platform.inspection import fields_in
from zconf._kinds.shapes.custom_fields import SUFFIX
from zconf._kinds.shapes.values import without
from zconf._zuora.client import Client
from zconf._zuora.paging import rows_in
from zconf._zuora.replies import Reply, malformed

_KEY, _NAMESPACE = "customObjects", "default"
_PATH = f"/objects/definitions/{_NAMESPACE}"
_FIELDS, _LINKS = "properties", "relationships"
_TRAITS = ("required", "filterable", "unique", "auditable")  # each lists the fields that have it
_MOST_FIELDS = 50


class ObjectField(definitions.Definition):
    display_name: Flag | None = None


class OnCreate(Model):
    enforce_valid_mapping: Flag | None = None


class RecordConstraints(Model):
    create: OnCreate | None = None


class Relationship(Model):
    namespace: Annotated[Name, OneOf(_NAMESPACE, "com_zuora")]
    object: Annotated[Name, Refers(_KEY, when=lambda link: link["namespace"] == _NAMESPACE)]
    fields: dict[FieldName, Name]
    cardinality: Name | None = None
    record_constraints: RecordConstraints | None = None


class CustomObject(Model):
    """A kind of record of the tenant's own. Its records are not managed."""

    object: ObjectName
    label: Annotated[Name, at_most(64)]
    description: Annotated[Text, at_most(250)] | None = None
    properties: dict[FieldName, ObjectField] | None = None
    required: list[Name] | None = None
    filterable: Annotated[list[Name], entries(0, 10)] | None = None
    unique: Annotated[list[Name], entries(0, 5)] | None = None
    auditable: Annotated[list[Name], entries(0, 5)] | None = None
    relationships: list[Relationship] | None = None
    enable_create_record_auditing: Flag | None = None
    enable_delete_record_auditing: Flag | None = None

    @model_validator(mode="after")
    def _names_its_own_fields(self) -> Self:
        own = self.properties or {}
        if len(own) > _MOST_FIELDS:
            raise Invalid(f"has {len(own)} fields", f"Zuora takes at most {_MOST_FIELDS}.")
        lists = {trait: getattr(self, trait) or () for trait in _TRAITS}
        lists[_LINKS] = [name for link in self.relationships or () for name in link.fields]
        for where, names in lists.items():
            for name in (each for each in names if each not in own):
                hint = suggestion(name, own, f"Declare it under {_FIELDS}.")
                raise Invalid(f"has {quoted(name)} under {where}, but no such field", hint)
        return self


def _as_declared(name: str, definition: Any) -> Value:
    """Without the fields and relationships that Zuora gives every object."""
    call = f"GET {_PATH}"
    own = {key: x for key, x in fields_in(definition, call).items() if key.endswith(SUFFIX)}
    schema = without(definition["schema"], [_FIELDS]) | {"object": name}
    schema |= {trait: sorted(own.keys() & (schema.get(trait) or ())) for trait in _TRAITS}
    links = rows_in(schema.get(_LINKS) or [], call, "namespace", "object")
    schema[_LINKS] = sorted((x for x in links if own.keys() & x.get("fields", ())), key=_end)
    fields = {key: definitions.as_filed(ObjectField, own[key], call) for key in sorted(own)}
    return as_declared(CustomObject, schema, call) | ({_FIELDS: fields} if fields else {})


def _end(link: Value) -> tuple[Any, ...]:
    return link["namespace"], link["object"], sorted(link["fields"].items())


def _new_links(declared: Value, held: Value) -> list[Value]:
    ends = [_end(each) for each in held.get(_LINKS, ())]
    return [each for each in declared.get(_LINKS, ()) if _end(each) not in ends]


def _holders(trait: str, declared: Value, held: Value) -> set[str]:
    """The fields that are to have it. Undeclared ones, and those of relationships, keep theirs."""
    linked = {name for link in held.get(_LINKS, ()) for name in link["fields"]}
    managed = declared.get(_FIELDS, {}).keys() - (linked if trait == "filterable" else ())
    kept = set(held.get(trait, ())) - (managed if trait in declared else set())
    return kept | set(declared.get(trait, ()))


class CustomObjects(Creatable, Updatable, Portable):
    key = _KEY
    noun = "custom object"
    identity = ("object",)
    model = CustomObject
    is_permanent = True
    growing = (_FIELDS, _LINKS, *_TRAITS)

    def read(self, reader: Reader, declarations: Sequence[Declaration] | None) -> Snapshot:
        _, body = reader.client.together(
            lambda: reader.require_listed(f"/custom-objects/{_NAMESPACE}"),
            lambda: reader.client.read(_PATH),
        )
        found = body.get("definitions") if isinstance(body, dict) else None
        if not isinstance(found, dict):
            raise malformed(f"GET {_PATH}", "an object with definitions")
        values = {name: _as_declared(name, each) for name, each in found.items()}
        return Snapshot(LiveObject(x, found[x].get("Id") or x, values[x]) for x in values)

    def compare(self, declared: Value, live: LiveObject, scene: Scene) -> list[Difference]:
        held = live.value
        found = list(declared_differences(held, without(declared, [_FIELDS, _LINKS, *_TRAITS])))
        for name, field in declared.get(_FIELDS, {}).items():
            if name in held.get(_FIELDS, ()):
                found += definitions.differences(held[_FIELDS][name], field, _FIELDS, name)
            else:
                found.append(Difference((_FIELDS, name), None, field))
        for trait in _TRAITS:
            if (wanted := sorted(_holders(trait, declared, held))) != sorted(held.get(trait, ())):
                found.append(Difference((trait,), held.get(trait), wanted))
        for link in _new_links(declared, held):
            found.append(Difference((_LINKS, declared[_LINKS].index(link)), None, link))
        return found

    def review(self, changes: Sequence[Change], scene: Scene) -> Iterator[Diagnostic]:
        for change in (each for each in changes if each.action == "update"):
            inside = [each for each in change.diff if each.path[0] == _FIELDS and each.path[2:]]
            yield from definitions.narrowings(change.declaration, inside)

    def preview(self, changes: Sequence[Change], scene: Scene) -> dict[str, Preview]:
        previews = {}
        for change in changes:
            name, value = change.declaration.name, change.declaration.value
            if change.action == "create":
                fields = [(key, each["type"]) for key, each in value.get(_FIELDS, {}).items()]
                why = "removing it would delete its records"
                previews[name] = Preview([("label", value["label"]), *fields], irreversible=why)
            elif change.is_write and any(x.path[:-1] == (_FIELDS,) for x in change.diff):
                previews[name] = Preview(irreversible="removing a field would delete its values")
        return previews

    def creates(self, declarations: Sequence[Declaration], scene: Scene) -> Iterator[Request]:
        for each in declarations:
            fields = each.value.get(_FIELDS, {})
            sent = {name: definitions.as_sent(name, {}, field) for name, field in fields.items()}
            body = {"definitions": {each.name: each.value | {_FIELDS: sent}}}
            yield Request(_PATH, body, [each.name])

    def receipt(self, request: Request, reply: Reply, client: Client) -> Receipt:
        return Receipt(dict.fromkeys(request.names), as_sent=request.names)

    def updates(self, changes: Sequence[Change], scene: Scene) -> Iterator[Request]:
        for change in changes:
            name, actions = change.declaration.name, list(_actions(change))
            for action in actions:
                body = {"actions": [{"namespace": _NAMESPACE, "object": name, **action}]}
                is_last = action is actions[-1]
                yield Request(
                    "/objects/migrations", body, [name], update_method="POST", is_last=is_last
                )

    def portable(self, live: LiveObject, snapshot: Snapshot) -> Value:
        return live.value

    def promoted(self, portable: Value, target: Snapshot, declared: Value | None) -> Value:
        """Each list says all, even when empty, and keeps what only the target's files have."""
        live, own = target.get(portable["object"]), declared or {}
        value, held = dict(portable), live.value if live else {}
        for trait in (each for each in _TRAITS if each in held or each in own):
            theirs = (x for x in own.get(trait, ()) if x not in portable.get(_FIELDS, ()))
            value[trait] = [*portable.get(trait, ()), *theirs]
        if fields := without(own.get(_FIELDS, {}), portable.get(_FIELDS, ())):
            value[_FIELDS] = portable.get(_FIELDS, {}) | fields
        if links := _new_links(own, portable):
            value[_LINKS] = [*portable.get(_LINKS, ()), *links]
        return value


def _actions(change: Change) -> Iterable[Value]:
    assert change.live
    declared, held = change.declaration.value, change.live.value
    differing = {str(each.path[0]) for each in change.diff}
    if own := sorted(differing - {_FIELDS, _LINKS, *_TRAITS}):
        yield {"type": "updateObject", **{name: declared[name] for name in own}}
    holders = {trait: _holders(trait, declared, held) for trait in _TRAITS}
    for name, field in declared.get(_FIELDS, {}).items():
        before = held.get(_FIELDS, {}).get(name, {})
        traits = {trait: name in holders[trait] for trait in _TRAITS}
        is_moved = any(traits[trait] != (name in held.get(trait, ())) for trait in _TRAITS)
        if not before or is_moved or definitions.differences(before, field):
            sent = {"name": name, "definition": definitions.as_sent(name, before, field), **traits}
            yield {"type": "updateField" if before else "addField", "field": sent}
    for link in _new_links(declared, held):
        yield {"type": "addRelationship", "relationship": link}


KIND = CustomObjects()
