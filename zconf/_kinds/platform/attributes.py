"""The attributes of a custom field that zconf does not know, so that a copy of it is whole.

Files hold only text, and no listing types these. So each is spelt as JSON, or bare if it is text
that JSON would not take for anything else.
"""

import json
import re
from decimal import Decimal
from typing import Annotated, Any

from pydantic import AfterValidator

from zconf._core.secrets import is_secret_name
from zconf._core.text import trimmed
from zconf._kinds.contract.fields import Text
from zconf._kinds.contract.objects import Value
from zconf._zuora.client import encode

SCREEN_ONLY = ("indexed", "required")
_TENANTS_OWN = re.compile("id|.*Id|origin|([cC]reated|[uU]pdated)(Date|By|On)")


def may_travel(name: str) -> bool:
    return not (name in SCREEN_ONLY or _TENANTS_OWN.fullmatch(name) or is_secret_name(name))


def parsed(text: str) -> Any:
    try:
        return json.loads(text, parse_float=Decimal, parse_constant=int)  # int refuses NaN
    except (ValueError, ArithmeticError, RecursionError):
        return text


def spelt(value: Any) -> str:
    is_bare = isinstance(value, str) and value and parsed(value) == value == trimmed(value)
    return str(value) if is_bare else encode(value).decode()


def spelt_out(attributes: Value) -> dict[str, str]:
    held = sorted(attributes.items())
    return {name: spelt(each) for name, each in held if each is not None and may_travel(name)}


Attribute = Annotated[Text, AfterValidator(lambda text: spelt(parsed(text)))]
