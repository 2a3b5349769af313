"""Fields that hold a secret, or may. A file gives one as `{secretEnv: ZCONF_SECRET_NAME}`."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import AfterValidator, PlainValidator, WithJsonSchema

from zconf._core.secrets import HIDDEN, Hidden, is_secret_name
from zconf._core.text import trimmed
from zconf._kinds.contract.fields import Invalid, as_text, editor_schema, fields_of
from zconf._kinds.contract.objects import Value
from zconf._kinds.contract.references import Shape

SECRET_ENV, PREFIX = "secretEnv", "ZCONF_SECRET_"
_HINT = f"Write {{{SECRET_ENV}: {PREFIX}NAME}}, and set that variable where apply runs."
_MERGE_FIELD = r"\{\{[#^/]?[\w.]+\}\}|<[A-Z]\w*\.[\w.]+>"
_JSON_FRAME = r'"[\w.]+"\s*:|\b(?:true|false|null)\b|[\s"{}\[\],]'
# What follows a colon in the host must be a port: otherwise it is the start of a password.
_URL = re.compile(r"https://([^/?#@:\\\s]+(?::[0-9]+)?)([/?#].*)?", re.DOTALL)

Path = tuple[str, ...]


def is_from_environment(value: Any) -> bool:
    return isinstance(value, dict) and SECRET_ENV in value


def host_of(url: Any) -> str:
    """Of a URL as a file gives it or as a tenant holds it."""
    if is_from_environment(url):
        return str(url["host"])
    parts = _URL.fullmatch(str(url))
    return parts[1] if parts else HIDDEN


def _has_own_text(text: str) -> bool:
    """Anything but merge fields, and the JSON around them, could be a token."""
    return bool(re.sub(f"{_MERGE_FIELD}|{_JSON_FRAME}", "", text))


def _reference(value: Any, *others: str) -> Value:
    if not is_from_environment(value) or set(value) != {SECRET_ENV, *others}:
        keys = " and ".join([SECRET_ENV, *others])
        raise Invalid(f"must be text, or a mapping of just {keys}", _HINT)
    if not re.fullmatch(f"{PREFIX}[A-Za-z0-9_]+", as_text(value[SECRET_ENV])):
        raise Invalid(
            f"names a variable that is not {PREFIX} followed by letters, digits and _",
            "zconf reads no other, so that a file cannot send the pipeline's own secrets away.",
        )
    return {key: as_text(each) for key, each in value.items()}


def _secret(value: Any) -> Value:
    if not isinstance(value, dict):
        raise Invalid("is a secret, which no file may hold", _HINT)
    return _reference(value)


def _text_or_secret(value: Any) -> str | Value:
    if isinstance(value, dict):
        return _reference(value)
    if HIDDEN in (text := as_text(value)):
        raise Invalid(f"holds {HIDDEN}, which stands for a value", "Write the value itself.")
    return text


def _url(value: Any) -> str | Value:
    if isinstance(value, dict):
        return _reference(value, "host")
    if not _URL.fullmatch(text := str(_text_or_secret(value))):
        hint = "Start it with https:// and the host. Credentials go under calloutAuth."
        raise Invalid("is not a URL that Zuora calls", hint)
    return text


def _named_secrets(entries: Value) -> Value:
    for name, each in entries.items():
        if is_secret_name(name) and isinstance(each, str) and _has_own_text(each):
            raise Invalid(f"gives {name} as text, though it is named like a secret", _HINT)
    return entries


@dataclass(frozen=True)
class Conceal:
    """Annotates a field with what stands for a tenant's text, given the name that it is under."""

    stand_in: Callable[[str, str], str]


def _header(name: str, text: str) -> str:
    is_masked = re.search(r"\*{3}|\u2022{3}", text)
    return Hidden() if is_masked or is_secret_name(name) else Hidden(HIDDEN, trimmed(text))


def _unless_plain(name: str, text: str) -> str:
    return _header(name, text) if _has_own_text(text) else trimmed(text)


def _schema(*others: str, or_text: bool = True) -> WithJsonSchema:
    keys = {SECRET_ENV: {"type": "string", "pattern": f"^{PREFIX}"}}
    keys |= {name: {"type": "string"} for name in others}
    mapping = {"type": "object", "properties": keys, "additionalProperties": False}
    return WithJsonSchema({"anyOf": [mapping, *[editor_schema("string")] * or_text]})


def _host_only(_name: str, url: str) -> str:
    return Hidden(f"https://{host_of(trimmed(url))}/{HIDDEN}", trimmed(url))


_Either = Annotated[Any, PlainValidator(_text_or_secret), _schema()]
_Entries = Annotated[dict[str, _Either], AfterValidator(_named_secrets)]

Secret = Annotated[
    Any, PlainValidator(_secret), _schema(or_text=False), Conceal(lambda _name, _text: Hidden())
]
Guarded = Annotated[_Either, Conceal(_unless_plain)]
Parameters = Annotated[_Entries, Conceal(_unless_plain)]
Headers = Annotated[_Entries, Conceal(_header)]
Url = Annotated[Any, PlainValidator(_url), _schema("host"), Conceal(_host_only)]


def concealed(model: Shape, value: Value) -> Value:
    """A tenant's object with a `Hidden` wherever it may hold a secret."""
    result = dict(value)
    for name, field in fields_of(model).items():
        held = value.get(name)
        how = next((x for x in field.notes if isinstance(x, Conceal)), None)
        if how and isinstance(held, dict):
            result[name] = {key: how.stand_in(key, str(each)) for key, each in held.items()}
        elif how and held:
            result[name] = how.stand_in(name, str(held))
        elif field.model and isinstance(held, dict):
            result[name] = concealed(field.model, held)
    return result


def quotable(secret: str) -> list[str]:
    """The forms in which a refusal might quote it: whole, or just the token inside."""
    own = re.sub(rf"^https://[^/?#@]+/|{_MERGE_FIELD}", " ", secret)
    return [secret, trimmed(secret), *re.findall(r"[\w.~+%-]{8,}", own)]


def references(value: Value, *path: str) -> Iterator[tuple[Path, Value]]:
    """Each `{secretEnv: ...}` of a declaration."""
    for name, each in value.items():
        if is_from_environment(each):
            yield (*path, name), each
        elif isinstance(each, dict):
            yield from references(each, *path, name)


def _replaced(value: Any, replace: Callable[[Value], str]) -> Any:
    if not isinstance(value, dict):
        return value
    if is_from_environment(value):
        return replace(value)
    return {name: _replaced(each, replace) for name, each in value.items()}


def unread(value: Value) -> Value:
    """For a plan, which reads no secret, and knows only the host of a secret URL."""
    result: Value = _replaced(value, lambda each: Hidden(f"[{each[SECRET_ENV]}]"))
    return result


def secret_of(reference: Value) -> str:
    return os.environ.get(reference[SECRET_ENV], "").strip("\r\n")


def revealed(value: Value) -> Value:
    """For a request, and nothing else."""
    result: Value = _replaced(value, secret_of)
    return result


def fault_of(reference: Value) -> str | None:
    secret = secret_of(reference)
    if not secret.strip():
        return "is not set, or empty"
    if re.search("[\ud800-\udfff]", secret):
        return "holds bytes that are not UTF-8 text"
    if "host" in reference and host_of(secret) != reference["host"]:
        return f"is not an https:// URL on {reference['host']}"
    return None
