"""Zuora's rules for request headers and bodies."""

import re
import zlib
from typing import Any

from flask import Request

from .errors import Category, GatewayRefusal, Refusal, bad_request, invalid_setting, refuse
from .exact_json import dumps, loads

_NEVER_UPGRADED = "186.0"
_VERSION = re.compile(r"\d{3}(\.\d)?|\d{4}-\d\d-\d\d")
_USUAL_WSDL_VERSION = "79"
_WSDL_VERSION = re.compile(r"\d{1,3}(\.\d)?")
_TRACK_ID = re.compile(r"""((?![:;"'])[ -~]){0,64}""")
_ID = re.compile(r"[\w-]+")
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_LARGEST_BODY = 32 * 1024 * 1024
_DEEPEST_BODY = 32


def version_of(request: Request) -> float:
    """Zuora-Version as a number, which puts the dated versions after the numbered ones."""
    version = request.headers.get("Zuora-Version", _NEVER_UPGRADED)
    if not _VERSION.fullmatch(version):
        raise bad_request("Zuora-Version must be a number such as 257.0 or a date.")
    return float(version.replace("-", ""))


def wsdl_version_of(request: Request) -> float:
    version = request.headers.get("X-Zuora-WSDL-Version", _USUAL_WSDL_VERSION)
    if not _WSDL_VERSION.fullmatch(version):
        raise bad_request("X-Zuora-WSDL-Version must be a number such as 141.")
    return float(version)


def track_id_of(request: Request) -> str | None:
    track_id = request.headers.get("Zuora-Track-Id")
    if track_id is not None and not _TRACK_ID.fullmatch(track_id):
        raise bad_request("Zuora-Track-Id takes up to 64 US-ASCII characters, none of : ; \" '.")
    return track_id


def entity_id_of(request: Request, *, hyphenated: bool = False) -> str | None:
    entity_id = request.headers.get("Zuora-Entity-Ids")
    if entity_id is not None and not (_UUID if hyphenated else _ID).fullmatch(entity_id):
        form = "hyphenated UUID" if hyphenated else "entity id"
        raise bad_request(f"Zuora-Entity-Ids must be one {form}.")
    return entity_id


def check_org_ids(request: Request) -> None:
    org_ids = request.headers.get("Zuora-Org-Ids")
    if org_ids is not None and not all(_ID.fullmatch(each.strip()) for each in org_ids.split(",")):
        raise bad_request("Zuora-Org-Ids must be ids separated by commas.")


def idempotency_key_of(request: Request) -> str | None:
    key = request.headers.get("Idempotency-Key")
    if key is not None and request.method == "PUT":
        raise bad_request("Idempotency-Key is not accepted on PUT.")
    if key is not None and not 0 < len(key) < 255:
        raise bad_request("Idempotency-Key must have 1 to 254 characters.")
    return key if request.method == "POST" else None


def body_of(request: Request) -> Any:
    """The request's JSON; None if it has no body."""
    data = request.stream.read(_LARGEST_BODY + 1)
    if not data:
        return None
    if request.mimetype != "application/json":
        raise Refusal(415, 50000045, "Content-Type must be application/json.")
    if request.content_encoding == "gzip":
        try:
            data = zlib.decompressobj(wbits=31).decompress(data, _LARGEST_BODY + 1)
        except zlib.error:
            raise bad_request("The body is marked as gzip but is not.") from None
    if len(data) > _LARGEST_BODY:
        raise GatewayRefusal(413, f"The body is larger than {_LARGEST_BODY} bytes.")
    try:
        body = loads(data.decode())
        _check_depth(body)
        dumps(body).encode()  # Half a surrogate pair parses, but cannot be stored.
    except (ValueError, ArithmeticError, RecursionError) as error:
        message = f"The body is not valid JSON: {error}"
        if request.path.startswith("/settings/"):
            raise invalid_setting(message) from None
        raise refuse(Category.MALFORMED, message) from None
    return body


def _check_depth(body: Any) -> None:
    level = [body]
    for _ in range(_DEEPEST_BODY):
        containers = (each for each in level if isinstance(each, dict | list))
        level = [
            item
            for each in containers
            for item in (each.values() if isinstance(each, dict) else each)
        ]
    if level:
        raise ValueError(f"it nests more than {_DEEPEST_BODY} levels deep")
