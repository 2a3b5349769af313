"""The custom fields that a tenant defines."""

from copy import copy
from typing import Any

from zconf._core.text import quoted, suggestion
from zconf._kinds.contract.objects import Scene
from zconf._kinds.contract.reader import Reader
from zconf._kinds.contract.references import Refers
from zconf._zuora.replies import ReadError

KEY = "customFields"
PATH = "/custom-fields/zuora"
SUFFIX = "__c"
REMEDY = f"Create it in Zuora first, or declare it under {KEY} with allowCustomFieldWrites: true."


def field_of(object_key: str) -> Refers:
    """Annotates the name of a field, of the object that a neighbour names. It may be custom."""
    return Refers(KEY, f"{{{object_key}}}/{{}}", when=_names_a_custom_field, is_checked=False)


def _names_a_custom_field(holder: Any) -> bool:
    return str(holder["field"]).endswith(SUFFIX)


class CustomFields:
    """Only a hint: Zuora's list leaves out legacy fields, and may leave out whole objects."""

    def __init__(self, reader: Reader | None = None) -> None:
        self._by_object: dict[str, dict[str, Any]] = {}
        self._planned: dict[str, dict[str, Any]] = {}  # by object and name
        try:
            reply = reader.settings[PATH] if reader else None
        except ReadError:
            reply = None
        for name, definition in _inside(reply, "definitions").items():
            self._by_object[name] = _inside(_inside(definition, "schema"), "properties")

    def after(self, scene: Scene) -> "CustomFields":
        """As they will be once this plan has written its own."""
        later = copy(self)
        if scene.stage != "apply":
            declared = scene.declared.get(KEY, {}).values()
            later._planned = {x.name: x.value for x in declared if x.ref in scene.to_write}
        return later

    def schema(self, object_type: str, field: str) -> dict[str, Any]:
        held = _inside(self._by_object.get(object_type), field)
        return held | self._planned.get(f"{object_type}/{field}", {})

    def lacks(self, object_type: str, field: str) -> bool:
        is_listed = object_type in self._by_object
        is_planned = f"{object_type}/{field}" in self._planned
        return is_listed and not is_planned and field not in self._by_object[object_type]

    def doubt(self, object_type: str, field: str) -> tuple[str, str] | None:
        """A message and a hint, unless the tenant is known to have the field."""
        if self.lacks(object_type, field):
            return (
                f"The tenant has no custom field {quoted(field)} on {object_type}.",
                suggestion(field, self._by_object[object_type], REMEDY),
            )
        if object_type not in self._by_object and not self.schema(object_type, field):
            return (
                f"zconf cannot confirm the custom field {quoted(field)}: the tenant lists none "
                f"for {object_type}.",
                "Check in Zuora that it exists.",
            )
        return None


def _inside(value: Any, key: str) -> dict[str, Any]:
    inner = value.get(key) if isinstance(value, dict) else None
    return inner if isinstance(inner, dict) else {}
