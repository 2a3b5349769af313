"""JSON whose fractions are Decimal both ways, so that no amount passes through a float."""

import json
import secrets
from decimal import Decimal
from typing import Any, NoReturn

Document = dict[str, Any]

# The standard encoder cannot emit raw text. A Decimal goes out as a string between two marks
# that no caller can guess, and each mark is then cut off together with its quote.
_MARK = secrets.token_hex(16)


def _mark_decimal(value: object) -> str:
    if isinstance(value, Decimal):
        return f"<{_MARK}{value}{_MARK}>"
    raise TypeError(f"{type(value).__name__} is not JSON")


def _reject_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a JSON number")


_ENCODER = json.JSONEncoder(default=_mark_decimal, separators=(",", ":"), ensure_ascii=False)
_DECODER = json.JSONDecoder(parse_float=Decimal, parse_constant=_reject_constant)


def dumps(value: Any) -> str:
    return _ENCODER.encode(value).replace(f'"<{_MARK}', "").replace(f'{_MARK}>"', "")


def loads(text: str) -> Any:
    return _DECODER.decode(text)


def without_nulls(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: without_nulls(item) for key, item in value.items() if item is not None}
    if isinstance(value, list):
        return [without_nulls(item) for item in value]
    return value
