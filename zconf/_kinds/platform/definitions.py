"""What a custom field is, on one of Zuora's objects or on a custom one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import listed, quoted, trimmed
from zconf._core.tree import Step
from zconf._kinds.contract.changes import Difference
from zconf._kinds.contract.compare import as_declared, declared_differences
from zconf._kinds.contract.fields import Flag, Invalid, Model, Name, Text, Whole, as_text, fields_of
from zconf._kinds.contract.limits import OneOf, Text255, at_most, between, matching
from zconf._kinds.contract.objects import Declaration, Value
from zconf._kinds.platform import attributes
from zconf._kinds.shapes.custom_fields import SUFFIX
from zconf._kinds.shapes.listing import typed
from zconf._kinds.shapes.values import without

_OPTIONS, OTHERS = "enum", "otherAttributes"
_FREE = ("label", "description", "default", "displayName")  # no stored value depends on these

FieldName = Annotated[
    Name, matching(rf"[A-Za-z]\w*{SUFFIX}", "Use the API name, like Region__c."), at_most(64)
]
ObjectName = Annotated[
    Name, matching("[A-Za-z][A-Za-z0-9_]*", "Use the API name, with no spaces."), at_most(64)
]


class Definition(Model):
    type: Annotated[Name, OneOf("string", "integer", "number", "boolean")]
    label: Name | None = None
    description: Text | None = None
    format: Name | None = Field(None, description="Of a string, such as date.")
    max_length: Annotated[Whole, between(1, 8192)] | None = None
    enum: list[Text255] | None = Field(None, description="A picklist's options.")
    multiselect: Flag | None = None
    default: Text | None = None
    other_attributes: dict[Name, attributes.Attribute] | None = Field(
        None, description="Any others that Zuora shows, as an export writes them."
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for name in self.other_attributes or ():
            if name in fields_of(type(self)) or not attributes.may_travel(name):
                raise Invalid(f"cannot have {quoted(name)} under {OTHERS}", "Take it out of those.")
        options = self.enum or ()
        if self.enum == [] or len(set(options)) < len(options):
            raise Invalid("has no options, or one twice", "List each option once under enum.")
        if self.default:
            schema = {"type": self.type, _OPTIONS: None if self.multiselect else self.enum}
            try:
                typed(self.default, schema)
            except Invalid as problem:
                raise Invalid(f"has a default that {problem}", problem.hint) from None
        return self


def as_filed(model: type[Definition], held: Value, call: str) -> Value:
    """A tenant's definition, as files declare it."""
    others = attributes.spelt_out(without(held, fields_of(model)))
    return as_declared(model, held | {OTHERS: others}, call)


def _as_typed(declared: Value) -> Value:
    with suppress(KeyError, Invalid):
        return declared | {"default": typed(declared["default"], {"type": declared["type"]})}
    return declared


def _options(definition: Value) -> list[str]:
    return [trimmed(as_text(each)) for each in definition.get(_OPTIONS) or ()]


def differences(held: Value, declared: Value, *path: Step) -> list[Difference]:
    """The order of options does not count."""
    plain = {name: each for name, each in _as_typed(declared).items() if name != _OPTIONS}
    found = list(declared_differences({"multiselect": False} | held, plain, *path))
    if _OPTIONS in declared and set(_options(held)) != set(_options(declared)):
        found.append(Difference((*path, _OPTIONS), held.get(_OPTIONS), declared[_OPTIONS]))
    return found


def as_sent(name: str, held: Value, declared: Value) -> Value:
    """The tenant's definition, every key kept, with what is declared laid over it or emptied."""
    wanted = without(_as_typed(declared), [OTHERS])
    changed = {str(each.path[0]) for each in differences(held, wanted)} if held else wanted
    result = without(held, [OTHERS]) or {"label": name.removesuffix(SUFFIX)}
    result |= {key: attributes.parsed(x) for key, x in (held or declared).get(OTHERS, {}).items()}
    result |= {key: wanted[key] for key in changed}
    if _OPTIONS in changed:
        new = (each for each in declared[_OPTIONS] if each not in _options(held))
        result[_OPTIONS] = [*(held.get(_OPTIONS) or ()), *new]
    return {key: each for key, each in result.items() if each != "" or key not in changed}


def narrowings(declaration: Declaration, diff: Sequence[Difference]) -> Iterator[Diagnostic]:
    """Of the differences in a definition, those that could cost the records their values."""
    for path, held, wanted in diff:
        if fault := _narrowing(str(path[-1]), held, wanted):
            message = f"The {declaration} would {fault}, which its records may depend on."
            hint = "Declare what the tenant has, or make this change in Zuora."
            yield declaration.error(path, message, hint)


def _narrowing(key: str, held: Any, wanted: Any) -> str | None:
    if key == _OPTIONS and held:
        gone = [quoted(each) for each in _options({key: held}) if each not in wanted]
        return f"lose {listed(gone)}" if gone else None
    if key in _FREE or (key == "maxLength" and held and wanted > held):
        return None
    return f"change its {key} from {'none' if held is None else held} to {wanted}"
