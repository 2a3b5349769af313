"""What a tenant accepts for an object of a collection, in the words of its model."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.contents import file_fields
from zconf._kinds.contract.fields import Model, fields_of
from zconf._kinds.contract.references import Refers
from zconf._kinds.shapes.listing import WriteSchema, misfit


def in_model_terms(schema: WriteSchema, model: type[Model], unlisted: Iterable[str]) -> WriteSchema:
    """An id or an encoded file goes by the name of the field that stands for it."""
    names = {how.wire_field or name: name for name, how in file_fields(model).items()}
    for name, field in fields_of(model).items():
        names |= {x.id_field: name for x in field.notes if isinstance(x, Refers) and x.id_field}
    fields = {names.get(x, x): {} if x in names else each for x, each in schema.fields.items()}
    required = frozenset(names.get(name, name) for name in schema.required)
    return replace(schema, fields={name: {} for name in unlisted} | fields, required=required)


def refusals(
    change: Change, written: Iterable[str], schema: WriteSchema | None, fixed: Collection[str]
) -> Iterator[Diagnostic]:
    declaration, noun = change.declaration, change.declaration.kind.noun
    for name in sorted(written):
        if change.live and name in fixed:
            yield declaration.error(
                (name,),
                f"The {name} of the {declaration} is fixed at creation, and the tenant has "
                f"{change.live.value.get(name)}.",
                f"Declare that value, or declare a new {noun} under another name.",
            )
        elif schema and name not in schema.fields:
            verb = "updated" if change.live else "created"
            message = f"This tenant takes no {name} when the {declaration} is {verb}."
            yield declaration.error((name,), message, "Leave it out for this environment.")
        elif schema:
            yield from misfit(
                declaration, (name,), name, declaration.value[name], schema.fields[name]
            )


def omissions(change: Change, missing: Iterable[str]) -> Iterator[Diagnostic]:
    if names := sorted(missing):
        message = f"This tenant needs {listed(names)} for the {change.declaration}."
        yield change.declaration.error((), message, "Add what is missing.")
