"""Field types. Files hold only text: the model, not YAML, decides what a value is."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cache, lru_cache
from typing import Annotated, Any, NamedTuple, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, WithJsonSchema
from pydantic.alias_generators import to_camel

from zconf._core.text import CURLY_QUOTES, character_name, quoted, typography_hint
from zconf._kinds.contract.dates import DayOrder, readings

VARIABLE = {"type": "string", "pattern": r"\$\{"}
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_WHOLE = re.compile(r"([+-]?[0-9]{1,30})(\.00?)?")  # three zeros could be a thousands separator
_DECIMAL = re.compile(r"[+-]?(?=\.?[0-9])[0-9]{0,18}(\.[0-9]{1,18})?")
_SCIENTIFIC = re.compile(r"[+-]?[0-9]{1,18}(\.[0-9]{1,18})?[eE][+-]?[0-9]{1,2}")
_SHORT_YEAR = r"([0-9]{1,2}[-/. ]+\w+|\w+[-/. ]+[0-9]{1,2})[-/., ]+[0-9]{2}"


class Model(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, extra="forbid", defer_build=True)


class FieldFacts(NamedTuple):
    model: type[BaseModel] | None  # of its value, or of the entries of its list
    notes: tuple[Any, ...]  # all that its annotation holds, at any depth


def _inside(annotation: Any) -> Iterator[Any]:
    yield annotation
    for each in get_args(annotation):
        yield from _inside(each)


@cache
def fields_of(model: type[BaseModel]) -> dict[str, FieldFacts]:
    facts = {}
    for name, info in model.model_fields.items():
        notes = (*info.metadata, *_inside(info.annotation))
        models = (x for x in notes if isinstance(x, type) and issubclass(x, BaseModel))
        facts[info.alias or name] = FieldFacts(next(models, None), notes)
    return facts


class Invalid(ValueError):
    """`problem` completes a sentence that starts with the field's name."""

    def __init__(self, problem: str, hint: str) -> None:
        super().__init__(problem)
        self.hint = hint


class UnknownKey(ValueError):
    """Raised by a model that takes some keys beyond its fields, for one that it does not."""


def as_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return str(value)
    if isinstance(value, Decimal):
        return format(value, "f")
    if value is None:
        raise Invalid("has no value", 'Give it one. For the word itself, write "null" in quotes.')
    if isinstance(value, dict) and "secretEnv" in value:
        raise Invalid("takes no secretEnv", "Only a field that holds a secret does. Write a value.")
    shape = "a mapping" if isinstance(value, dict) else "a list"
    raise Invalid(f"is {shape}", "Write one value. Text that holds [ ] { } or : needs quotes.")


def _given(value: Any) -> str:
    text = as_text(value)
    if not text:
        raise Invalid("has no value", "Give it one, or remove the line if it is optional.")
    return text


def _not_a(what: str, text: str, hint: str) -> Invalid:
    return Invalid(f"is {quoted(text)}, which is not {what}", typography_hint(text) or hint)


def as_flag(value: Any) -> bool:
    text = _given(value)
    if text.lower() not in _FLAGS:
        raise _not_a("true or false", text, "Write true or false.")
    return _FLAGS[text.lower()]


def as_whole(value: Any) -> int:
    if type(value) is str and value.isascii() and value.isdigit() and len(value) <= 30:
        return int(value)
    text = _given(value)
    if not (parts := _WHOLE.fullmatch(text)):
        raise _not_a("a whole number", text, "Write digits alone, with no comma, point or space.")
    return int(parts[1])


DECIMAL_COMMA_HINT = (
    "A comma could mark decimals or thousands. Use a point for decimals and no thousands "
    "separator, as in 1234.50."
)


def as_decimal(value: Any) -> Decimal:
    text = _given(value)
    if _SCIENTIFIC.fullmatch(text):  # JSON writers give small and large numbers this way
        text = format(Decimal(text), "f")
    if not _DECIMAL.fullmatch(text):
        plain = "Write digits and a decimal point alone, as in 1234.50."
        raise _not_a("a plain number", text, DECIMAL_COMMA_HINT if "," in text else plain)
    return Decimal(text)


@lru_cache(maxsize=4096)
def _day(text: str, order: DayOrder | None) -> str:
    days = readings(text, order)
    if days and len(days) > 1:
        raise Invalid(
            f"is {quoted(text)}: day and month could be read in either order",
            f"Write the date as YYYY-MM-DD: {days[0]} or {days[1]}.",
        )
    if days:
        return days[0].isoformat()
    if days is not None:
        raise _not_a("a day of the calendar", text, "Check the month and the day.")
    if re.fullmatch(_SHORT_YEAR, text):
        raise Invalid(f"is {quoted(text)}, which has no four-digit year", "Write it as YYYY-MM-DD.")
    time = ", with no time of day" if ":" in text else ""
    raise _not_a("a date", text, f"Write it as YYYY-MM-DD{time}.")


def as_day(value: Any, *, order: DayOrder | None = None) -> str:
    """As YYYY-MM-DD. With no `order`, a date that has two readings is refused."""
    return _day(_given(value), order)


def as_name(value: Any) -> str:
    """Text that identifies something, where a look-alike character would make a second one."""
    text = value if type(value) is str and value else _given(value)
    if text.isascii() and text.isprintable():
        return text
    for index, character in enumerate(text):
        is_edge = index in (0, len(text) - 1)
        is_invisible = not character.isprintable() and character != "\u3000"
        if is_invisible or (is_edge and character in CURLY_QUOTES):
            raise Invalid(
                f"{quoted(text)} holds {character_name(character)}",
                "Retype it in a plain text editor, with straight quotes and ordinary spaces.",
            )
    return text


def editor_schema(json_type: str | None) -> dict[str, Any]:
    """What an editor should accept for a value of this type."""
    patterns = {"boolean": "|".join(_FLAGS), "integer": _WHOLE.pattern, "number": "[+-]?[0-9.]+"}
    if json_type not in patterns:
        # An editor's YAML reads `prefix: 2027` as a number; zconf takes it as the text it is.
        return {"type": ["string", "number", "boolean"]}
    quoted_form = {"type": "string", "pattern": f"^({patterns[json_type]})$"}
    return {"anyOf": [{"type": json_type}, quoted_form, VARIABLE]}


Text = Annotated[str, BeforeValidator(as_text), WithJsonSchema(editor_schema("string"))]
Name = Annotated[str, BeforeValidator(as_name), WithJsonSchema(editor_schema("string"))]
Flag = Annotated[bool, BeforeValidator(as_flag), WithJsonSchema(editor_schema("boolean"))]
Whole = Annotated[int, BeforeValidator(as_whole), WithJsonSchema(editor_schema("integer"))]
Number = Annotated[Decimal, BeforeValidator(as_decimal), WithJsonSchema(editor_schema("number"))]
Day = Annotated[str, BeforeValidator(as_day), WithJsonSchema({"type": "string"})]
