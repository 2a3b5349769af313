"""The custom fields that a tenant defines."""

from typing import Any

from zconf._core.text import quoted, suggestion
from zconf._kinds.contract.reader import Reader
from zconf._zuora.replies import ReadError

PATH = "/custom-fields/zuora"
SUFFIX = "__c"


class CustomFields:
    """Only a hint: Zuora's list leaves out legacy fields, and may leave out whole objects."""

    def __init__(self, reader: Reader | None = None) -> None:
        self._by_object: dict[str, dict[str, Any]] = {}
        try:
            reply = reader.settings[PATH] if reader else None
        except ReadError:
            reply = None
        for name, definition in _inside(reply, "definitions").items():
            self._by_object[name] = _inside(_inside(definition, "schema"), "properties")

    def schema(self, object_type: str, field: str) -> dict[str, Any]:
        return _inside(self._by_object.get(object_type), field)

    def lacks(self, object_type: str, field: str) -> bool:
        return object_type in self._by_object and field not in self._by_object[object_type]

    def doubt(self, object_type: str, field: str) -> tuple[str, str] | None:
        """A message and a hint, unless the tenant is known to have the field."""
        if self.lacks(object_type, field):
            return (
                f"The tenant has no custom field {quoted(field)} on {object_type}.",
                suggestion(field, self._by_object[object_type], "Create it in Zuora first."),
            )
        if object_type not in self._by_object:
            return (
                f"zconf cannot confirm the custom field {quoted(field)}: the tenant lists none "
                f"for {object_type}.",
                "Check in Zuora that it exists.",
            )
        return None


def _inside(value: Any, key: str) -> dict[str, Any]:
    inner = value.get(key) if isinstance(value, dict) else None
    return inner if isinstance(inner, dict) else {}
