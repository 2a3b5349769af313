"""Values as tidy YAML or JSON text."""

import json
import re
from decimal import Decimal
from typing import Any

from zconf._kinds.contract.fields import as_text

_WIDEST_FLOW = 72
_PLAIN = re.compile(r"[^\W\d][\w.()&/-]*( [\w.()&/-]+)*")
# zconf would read these back as text, but other tools would not.
_KEYWORDS = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}
_UNSAFE = re.compile("[\x7f-\xa0\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")


def scalar(value: Any, *, is_quoted: bool = False) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool | int | Decimal):
        return as_text(value)
    if not is_quoted and _PLAIN.fullmatch(value) and value.lower() not in _KEYWORDS:
        return str(value)
    text = json.dumps(value, ensure_ascii=False)
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def flow(value: Any, *, is_json: bool = False) -> str:
    """On one line."""
    if isinstance(value, list):
        return "[" + ", ".join(flow(item, is_json=is_json) for item in value) + "]"
    if isinstance(value, dict):
        pairs = (
            f"{scalar(key, is_quoted=is_json)}: {flow(item, is_json=is_json)}"
            for key, item in value.items()
        )
        return "{" + ", ".join(pairs) + "}"
    return scalar(value, is_quoted=is_json)


def _fits_a_line(value: Any) -> bool:
    if not value or not isinstance(value, dict | list):
        return True
    is_flat = isinstance(value, dict) and not any(
        isinstance(x, dict | list) for x in value.values()
    )
    return is_flat and len(flow(value)) <= _WIDEST_FLOW


def block_entry(key: str | None, value: Any, depth: int) -> list[str]:
    """The lines of `key: value`, or with no key of `- value`.

    `depth` is 0 for a kind's key, 1 for an object or a page's field, and so on.
    """
    lead = "-" if key is None else f"{scalar(key)}:"
    is_object = isinstance(value, dict) and bool(value) and depth < 2
    if _fits_a_line(value) and not is_object:
        return [f"{lead} {flow(value)}"]
    pairs = value.items() if isinstance(value, dict) else ((None, item) for item in value)
    lines: list[str] = []
    for name, item in pairs:
        lines += [""] if lines and depth == 0 and name is None else []
        lines += [f"  {line}" for line in block_entry(name, item, depth + 1)]
    return [lead, *lines] if key is not None else [f"-{lines[0][1:]}", *lines[1:]]
