"""Values whose names suggest a secret. They are sent to the tenant, and shown nowhere."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

HIDDEN = "[hidden]"

Steps = Sequence[str | int]

_NAME = (
    r"(?i:secret|token|passw(?:or)?d|passphrase|credential"
    r"|(?:access|api|auth|encryption|hmac|license|private|shared|signing)_?key)|Pin\b"
)
_KEY = rf"""(?:{_NAME})\w{{0,60}}["']?[ \t]*[:=][ \t]*"""
_BEFORE_KEY = r"""(?:^|[-{,"'.])[ \t]*\w*$"""
_QUOTED = r""""(?:[^"\\]|\\.)*+"|'[^']*+'"""
_UP_TO_NEXT_KEY = rf"""(?s:{_QUOTED})?.*?(?=,[ \t]*(?:"\w+"[ \t]*:|\w+:\s)|$)"""
_VARIABLE = r"\$\{[\w-]+\}"
_HARMLESS = rf"""(?i)["']?(?:true|false|null|{_VARIABLE})?["']?[\s,}}\]]*"""


def is_secret_name(name: str) -> bool:
    return bool(re.search(_NAME, name))


def secrets_in(value: Any, path: Steps = ()) -> Iterator[tuple[Steps, Any]]:
    """With the path of each. A switch, such as requirePassword, has nothing to give away."""
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from secrets_in(item, (*path, step))
    elif any(is_secret_name(str(step)) for step in path) and not _is_telling_nothing(value):
        yield path, value


def _is_telling_nothing(value: Any) -> bool:
    return value is None or str(value).lower() in ("", "true", "false")


def concealed(value: Any, path: Steps = ()) -> Any:
    if isinstance(value, dict):
        return {key: concealed(item, (*path, key)) for key, item in value.items()}
    if isinstance(value, list):
        return [concealed(item, path) for item in value]
    return HIDDEN if any(secrets_in(value, path)) else value


def secret_spans(text: str) -> Iterator[tuple[int, int]]:
    """Where secrets stand in YAML or JSON, which need not be valid."""
    value, end = re.compile(_UP_TO_NEXT_KEY, re.M), 0
    for key in re.finditer(_KEY, text):
        before = text[max(key.start() - 200, 0) : key.start()].rpartition("\n")[2]
        if key.start() < end or not re.search(_BEFORE_KEY, before):
            continue
        start = key.end()
        rest = re.compile(".*") if text.startswith(("{", "["), start) else value
        end = _end_of(rest, text, start)
        indent = len(before) - len(before.lstrip(" \t-"))
        deeper = rf"(?:\n\s*?^(?:[ \t]{{{indent + 1}}}|[ \t]{{{indent}}}- ).*)*"
        end = _end_of(re.compile(deeper, re.M), text, end)
        if not re.fullmatch(_HARMLESS, text[start:end]):
            yield start, end


def _end_of(pattern: re.Pattern[str], text: str, start: int) -> int:
    found = pattern.match(text, start)
    return found.end() if found else start


def without(secret: str, message: str) -> str:
    """`message` may quote any part of `secret`, or more than it."""

    def hidden(quotation: re.Match[str]) -> str:
        piece = quotation[0].strip('"').removesuffix("...")
        is_revealing = piece in secret or any(secret_spans(piece))
        return HIDDEN if piece and is_revealing else quotation[0]

    secret = " ".join(re.sub(_VARIABLE, " ", secret).split())  # a variable's name is no secret
    return re.sub(r'"[^"]*"|\*\w\S*', hidden, message)
