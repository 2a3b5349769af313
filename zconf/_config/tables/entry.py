"""The model of one entry under `tables:`."""

import codecs
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from zconf._core.text import listed, quoted
from zconf._kinds.contract.fields import Invalid, Model, Name, Number, Text, Whole, editor_schema
from zconf._kinds.contract.limits import OneOf, at_least

TEXT_ENDINGS = (".csv", ".tsv", ".txt")
WORKBOOK_ENDINGS = (".xlsx", ".xls", ".ods")
ANY_CURRENCY = ""


def _spreadsheet(name: str) -> str:
    endings = TEXT_ENDINGS + WORKBOOK_ENDINGS
    if not name.lower().endswith(endings):
        raise Invalid(f"{quoted(name)} is not a table", f"Save it as {listed(endings, 'or')}.")
    return name


def _codec(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        hint = "Name one such as utf-8, cp1252, cp1251 or shift_jis."
        raise Invalid(f"{quoted(name)} is not known", hint) from None
    return codecs.lookup(name).name


_OPTIONAL = BeforeValidator(lambda entries: entries or {})  # a heading with nothing under it
_NUMBER = editor_schema("number")
_Totals = Annotated[
    dict[str, Number],
    BeforeValidator(lambda total: total if isinstance(total, dict) else {ANY_CURRENCY: total}),
    WithJsonSchema({"anyOf": [_NUMBER, {"type": "object", "additionalProperties": _NUMBER}]}),
]


class Expect(Model):
    """Control totals. zconf stops if the table gives other figures."""

    count: Annotated[Whole, at_least(0)] | None = Field(None, description="Objects, not rows.")
    rows: Annotated[Whole, at_least(0)] | None = Field(None, description="Below the header.")
    total: _Totals | None = Field(None, description="One amount, or one for each currency.")


class Table(Model):
    """A spreadsheet whose rows declare objects."""

    kind: Name
    file: Annotated[Name, AfterValidator(_spreadsheet)] = Field(description="Beside this file.")
    sheet: Text | None = Field(None, description="Needed only if several hold data.")
    columns: Annotated[dict[str, Name | None], _OPTIONAL] = Field(
        {}, description="Header to field; null skips one."
    )
    defaults: Annotated[dict[str, Any], _OPTIONAL] = Field(
        {}, description="Field to value, for rows that give none."
    )
    expect: Expect | None = None
    dates: Annotated[Name, OneOf("DMY", "MDY")] | None = None
    decimal: Annotated[Name, OneOf(".", ",")] | None = None
    encoding: Annotated[Name, AfterValidator(_codec)] | None = None
