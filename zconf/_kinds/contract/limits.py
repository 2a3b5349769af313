"""What a field may hold, beyond its type: `Annotated[Name, at_most(50)]`."""

import math
import re
from collections.abc import Callable
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from zconf._core.text import character_name, listed, quoted, suggestion
from zconf._kinds.contract.fields import VARIABLE, Invalid, Text


def at_most(length: int) -> AfterValidator:
    def check(text: str) -> str:
        if len(text) > length:
            raise Invalid(f"is {len(text):,} characters long", f"Zuora takes at most {length:,}.")
        return text

    return AfterValidator(check)


def at_least(lowest: int) -> AfterValidator:
    return _within(lowest, math.inf, f"Use {lowest} or more.")


def between(lowest: int, highest: int) -> AfterValidator:
    return _within(lowest, highest, f"Use a number from {lowest:,} to {highest:,}.")


def _within(lowest: int, highest: float, hint: str) -> AfterValidator:
    def check(number: int) -> int:
        if not lowest <= number <= highest:
            raise Invalid(f"is {number}", hint)
        return number

    return AfterValidator(check)


def entries(fewest: int, most: int) -> BeforeValidator:
    def check(items: Any) -> Any:
        if isinstance(items, list) and not fewest <= len(items) <= most:
            raise Invalid(f"has {len(items):,} entries", f"Zuora takes {fewest} to {most:,}.")
        return items

    return BeforeValidator(check)


def made_of(characters: str, rule: str, not_first: str = "") -> AfterValidator:
    """`characters` is the inside of a regular expression's class; `rule` says it in words."""
    stray = re.compile(f"[^{characters}]")

    def check(text: str) -> str:
        if found := stray.search(text):
            raise Invalid(f"{quoted(text)} holds {character_name(found[0])}", rule)
        if text[:1] and text[0] in not_first:
            raise Invalid(f"{quoted(text)} starts with {character_name(text[0])}", rule)
        return text

    return AfterValidator(check)


def matching(pattern: str | re.Pattern[str], rule: str) -> AfterValidator:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise Invalid(f"cannot be {quoted(text)}", rule)
        return text

    return AfterValidator(check)


def require_in_order(start: str | None, end: str | None, hint: str) -> None:
    if start and end and end < start:
        raise Invalid(f"ends on {end}, before it starts on {start}", hint)


class OneOf:
    """Annotates text that must be one of a few words."""

    def __init__(self, *choices: str) -> None:
        self.choices = choices

    def __call__(self, text: str) -> str:
        if text not in self.choices:
            hint = suggestion(text, self.choices, "Use one of those." * (len(self.choices) > 6))
            raise Invalid(f"is {quoted(text)}, not {listed(self.choices, 'or')}", hint)
        return text

    def __get_pydantic_core_schema__(self, source: Any, handler: Callable[[Any], Any]) -> Any:
        return handler(Annotated[source, AfterValidator(self.__call__)])

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return {"anyOf": [{"enum": list(self.choices)}, VARIABLE]}


Text50 = Annotated[Text, at_most(50)]
Text100 = Annotated[Text, at_most(100)]
Text255 = Annotated[Text, at_most(255)]
