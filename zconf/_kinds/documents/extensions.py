"""Custom fields on documents, typed by the tenant's own definitions."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from zconf._core.diagnostics import Diagnostic
from zconf._kinds.contract.fields import Invalid
from zconf._kinds.contract.objects import Declaration, Value
from zconf._kinds.contract.references import Ref
from zconf._kinds.documents.spelling import Path, Spelling, parts_of
from zconf._kinds.shapes.custom_fields import KEY, SUFFIX, CustomFields
from zconf._kinds.shapes.listing import misfit, typed


@dataclass(frozen=True)
class Extensions:
    spelling: Spelling

    def _object_type(self, path: Path) -> str:
        holder = next((step for step in reversed(path) if isinstance(step, str)), None)
        if holder is None:
            return self.spelling.type
        if holder.endswith("Contact"):
            return "Contact"
        return "TaxationItem" if holder == "taxItems" else f"{self.spelling.type}Item"

    def _fields(self, value: Value) -> Iterator[tuple[Path, Value, str, str]]:
        for path, part in parts_of(value):
            for name in part:
                if name.endswith(SUFFIX):
                    yield path, part, name, self._object_type(path)

    def used_in(self, value: Value) -> bool:
        return any(self._fields(value))

    def refs(self, value: Value) -> Iterator[Ref]:
        return (Ref(KEY, f"{holder}/{name}") for _, _, name, holder in self._fields(value))

    def give_types(self, body: Value, defined: CustomFields) -> None:
        for _, part, name, object_type in self._fields(body):
            with suppress(Invalid):  # `review` has refused it
                part[name] = typed(part[name], defined.schema(object_type, name))

    def review(
        self, declarations: Sequence[Declaration], defined: CustomFields, key_field: str | None
    ) -> Iterator[Diagnostic]:
        doubted = set()
        for declaration in declarations:
            stored = self.spelling.with_key_stored(declaration.value, key_field)
            for path, part, name, object_type in self._fields(stored):
                is_key = name == key_field and not path and "key" in declaration.value
                where = ("key",) if is_key else (*path, name)
                schema = defined.schema(object_type, name)
                yield from misfit(declaration, where, name, part[name], schema)
                if (object_type, name) not in doubted and (
                    doubt := defined.doubt(object_type, name)
                ):
                    doubted.add((object_type, name))
                    # A key that is not stored leaves a document that cannot be found again.
                    is_grave = is_key and defined.lacks(object_type, name)
                    yield (declaration.error if is_grave else declaration.warning)(where, *doubt)
