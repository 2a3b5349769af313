"""Values that are secret, or whose names suggest it. They are shown nowhere."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

HIDDEN = "[hidden]"

_SHORTEST_QUOTATION = 32

Steps = Sequence[str | int]

_NAME = (
    r"(?i:secret|token|passw(?:or)?d|passphrase|credential"
    r"|(?:access|api|auth|encryption|hmac|license|private|shared|signing)_?key"
    r"|\b(?:auth|authorization|cookie)\b|(?<=\w-)(?:api)?key\b)|Pin\b"  # as headers are named
)
_KEY = rf"""(?:{_NAME})\w{{0,60}}["']?[ \t]*[:=][ \t]*"""
_BEFORE_KEY = r"""(?:^|[-{,"'.])[ \t]*\w*$"""
_QUOTED = r""""(?:[^"\\]|\\.)*+"|'[^']*+'"""
_UP_TO_NEXT_KEY = rf"""(?s:{_QUOTED})?.*?(?=,[ \t]*(?:"\w+"[ \t]*:|\w+:\s)|$)"""
# A password may hold any character, so only a port tells a colon from the start of one.
_IN_URL = r"://((?:[^\s/?#:]{1,200}|[^\s/?#:]{0,200}:(?![0-9]+[/?#])\S{0,200}))@"
_VARIABLE = r"\$\{[\w-]+\}"
_FROM_ENVIRONMENT = r"""[\s{]*"?secretEnv"?: *"?ZCONF_SECRET_\w+"""
_HARMLESS = rf"""(?i)["']?(?:true|false|null|{_VARIABLE}|{_FROM_ENVIRONMENT})?["']?[\s,}}\]]*"""


class Hidden(str):
    """Stands for text that may be secret. It reads as `shown`, and compares as `actual`.

    With no `actual`, all that is known is that there is a value, so it equals any.
    """

    _actual: str | None

    def __new__(cls, shown: str = HIDDEN, actual: str | None = None) -> "Hidden":
        hidden = super().__new__(cls, shown)
        hidden._actual = actual
        return hidden

    @property
    def is_comparable(self) -> bool:
        return self._actual is not None

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Hidden):
            return None in (self._actual, other._actual) or self._actual == other._actual
        # What is shown is all that a saved plan or a report remembers of it.
        return bool(other) and (self._actual is None or other in (self._actual, str(self)))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return 0


class Unprintable(str):
    """Part of a request that a refusal may quote, and that no message may hold."""


def without_quotation(body: Any, message: str) -> str:
    """Cut off where it starts to quote any such part of `body`."""
    for text in (each for _, each in leaves(body) if isinstance(each, Unprintable)):
        size = min(len(text), _SHORTEST_QUOTATION)
        starts = range(0, len(message) - size + 1, size // 4 if size < len(text) else 1)
        if (start := next((x for x in starts if message[x : x + size] in text), None)) is not None:
            message = message[: max(start - size // 4, 0)] + HIDDEN
    return message


def redacted(text: str, secrets: set[str]) -> str:
    for secret in sorted(secrets.copy(), key=len, reverse=True):  # another thread may add one
        # A very short value is hidden as a word only, or it would riddle the message.
        edge = r"\b" if len(secret) < 8 else ""
        text = re.sub(edge + re.escape(secret) + edge, HIDDEN, text)
    return text


def leaves(value: Any, path: Steps = ()) -> Iterator[tuple[Steps, Any]]:
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*path, step))
    else:
        yield path, value


def is_secret_name(name: str) -> bool:
    return bool(re.search(_NAME, name))


def secrets_in(value: Any, path: Steps = ()) -> Iterator[tuple[Steps, Any]]:
    """With the path of each. A switch, such as requirePassword, has nothing to give away."""
    for at, leaf in leaves(value, path):
        if any(is_secret_name(str(step)) for step in at) and not _is_telling_nothing(leaf):
            yield at, leaf


def _is_telling_nothing(value: Any) -> bool:
    return value is None or str(value).lower() in ("", "true", "false")


def concealed(value: Any, path: Steps = ()) -> Any:
    if isinstance(value, dict):
        return {key: concealed(item, (*path, key)) for key, item in value.items()}
    if isinstance(value, list):
        return [concealed(item, path) for item in value]
    return HIDDEN if any(secrets_in(value, path)) else value


def secret_spans(text: str) -> Iterator[tuple[int, int]]:
    """Where secrets stand in YAML or JSON, which need not be valid. In order, and apart."""
    spans = sorted([*_keyed_spans(text), *(x.span(1) for x in re.finditer(_IN_URL, text))])
    last = 0
    for start, end in spans:
        if end > last:
            yield max(start, last), end
            last = end


def _keyed_spans(text: str) -> Iterator[tuple[int, int]]:
    value, end = re.compile(_UP_TO_NEXT_KEY, re.M), 0
    for key in re.finditer(_KEY, text):
        before = text[max(key.start() - 200, 0) : key.start()].rpartition("\n")[2]
        if key.start() < end or re.match(_FROM_ENVIRONMENT, text[key.start() : key.end() + 20]):
            continue
        if not re.search(_BEFORE_KEY, before):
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
