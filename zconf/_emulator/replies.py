"""A handler's result as a status and a body, in the error shape of its API and version."""

import secrets
from dataclasses import dataclass
from typing import Any

from .errors import GatewayRefusal, Refusal, WordedRefusal
from .exact_json import Document, dumps

_REAL_STATUSES_SINCE = 20240520
_UNIFIED_QUERY_ERRORS_SINCE = 20250812


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes
    request_id: str


def failure(refusal: Refusal) -> Document:
    """v1's error shape, for a whole reply or for one entry of a batch."""
    return {
        "success": False,
        "processId": secrets.token_hex(8).upper(),
        "reasons": [{"code": refusal.code, "message": refusal.message}],
    }


def render(result: Any, path: str, version: float, request_id: str) -> Reply:
    status = 200
    if isinstance(result, Refusal):
        status, result = _error(result, path, version, request_id)
    if not isinstance(result, bytes):
        result = b"" if result is None else dumps(result).encode()
    return Reply(status, result, request_id)


def _error(refusal: Refusal, path: str, version: float, request_id: str) -> tuple[int, Document]:
    status, code, message = refusal.status, refusal.code, refusal.message
    if isinstance(refusal, GatewayRefusal):
        return status, {"code": code, "message": message} if code else {"message": message}
    if isinstance(refusal, WordedRefusal):
        return status, {"reasons": [{"code": code, "message": message}]}
    if isinstance(code, str) and not code.isdigit():
        return status, {"errorCode": code, "messages": [message]}
    if path.startswith("/object-query/"):
        reason = {"code": code, "message": message}
        if version < _UNIFIED_QUERY_ERRORS_SINCE:
            return status, {"error": reason}
        return status, {"reasons": [reason], "requestId": request_id}
    if path.startswith("/v1/") and version < _REAL_STATUSES_SINCE and status != 401:
        status = 200
    return status, {**failure(refusal), "requestId": request_id}
