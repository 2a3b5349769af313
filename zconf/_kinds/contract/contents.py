"""A field whose value is kept in a file, declared once: `file: Annotated[Content, InFile()]`.

From that follow reading the file, comparing it by its bytes, carrying it in a saved plan, and
writing it on export. Only the top-level fields of an object can be such.
"""

import base64
import codecs
import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

from pydantic import BaseModel
from pydantic_core import core_schema

from zconf._core import limits
from zconf._core.secrets import Unprintable
from zconf._kinds.contract.fields import Invalid, editor_schema, fields_of

FILE = "file"


class Content(str):
    """Bytes that pass for the text `512 bytes, sha256 9f86d081884c7d65`, so none is ever shown."""

    data: bytes
    digest: str
    file_name: str  # of the file that it came from, or one that would suit it

    def __new__(cls, data: bytes, file_name: str = "") -> Self:
        digest = hashlib.sha256(data).hexdigest()[:16]
        content = super().__new__(cls, f"{len(data):,} bytes, sha256 {digest}")
        content.data, content.digest, content.file_name = data, digest, file_name
        return content

    def __getnewargs__(self) -> Any:
        return self.data, self.file_name

    def __eq__(self, other: object) -> bool:
        return self.data == other.data if isinstance(other, Content) else str.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


def _is_utf8(data: bytes) -> bool:
    try:
        return "\0" not in data.decode()  # which UTF-16 without a mark would hold
    except UnicodeDecodeError:
        return False


@dataclass(frozen=True)
class InFile:
    """Binary content is declared as a path. Text is given as it is, or as `{file: PATH}`."""

    is_text: bool = False
    wire_field: str | None = None  # Zuora's field, if it has another name

    def received(self, held: str, file_name: str = "") -> Content:
        """Raises `ValueError`."""
        if self.is_text:
            return Content(self.unmarked(held.encode(errors="surrogatepass")), file_name)
        return Content(base64.b64decode("".join(held.split()), validate=True), file_name)

    def unmarked(self, data: bytes) -> bytes:
        """An editor's byte-order mark would end up inside an email."""
        return data.removeprefix(codecs.BOM_UTF8) if self.is_text else data

    def sent(self, content: Content) -> str:
        return Unprintable(
            (content.data if self.is_text else base64.b64encode(content.data)).decode()
        )

    def spelt(self, path: str) -> Any:
        """As a declaration names this file."""
        return {FILE: path} if self.is_text else path

    def _checked(self, value: Any) -> Content:
        if not isinstance(value, Content):
            hint = f"Give the text, or {{{FILE}: PATH}}." if self.is_text else "Give one path."
            raise Invalid("names no file", hint)
        if not value.data:
            raise Invalid("is empty", "Give it its content, or leave the field out.")
        if len(value.data) > limits.FILE_BYTES:
            raise Invalid(f"is over {limits.FILE_BYTES // 2**20} MB", "Make it smaller.")
        if self.is_text and not _is_utf8(value.data):
            raise Invalid("is not UTF-8 text", "Save the file as UTF-8.")
        return value

    def __get_pydantic_core_schema__(self, _source: Any, _handler: Callable[[Any], Any]) -> Any:
        return core_schema.no_info_plain_validator_function(self._checked)

    def __get_pydantic_json_schema__(self, _schema: Any, _handler: Any) -> dict[str, Any]:
        path = {"type": "string", "description": "A path from the folder of this file."}
        named = {"type": "object", "properties": {FILE: path}, "additionalProperties": False}
        return {"anyOf": [editor_schema("string"), named]} if self.is_text else path


@cache
def file_fields(model: type[BaseModel]) -> Mapping[str, InFile]:
    notes = ((name, x) for name, field in fields_of(model).items() for x in field.notes)
    return {name: each for name, each in notes if isinstance(each, InFile)}


def with_contents(model: type[BaseModel], row: Mapping[str, Any]) -> dict[str, Any]:
    """A reply's row with its files under the model's names. Raises `ValueError`."""
    result = dict(row)
    for name, how in file_fields(model).items():
        if held := result.pop(how.wire_field or name, None):
            result[name] = how.received(str(held))
    return result


def with_encoded(model: type[BaseModel], value: Mapping[str, Any]) -> dict[str, Any]:
    """The reverse, for a request."""
    result = dict(value)
    for name, how in file_fields(model).items():
        if name in result:
            result[how.wire_field or name] = how.sent(result.pop(name))
    return result
