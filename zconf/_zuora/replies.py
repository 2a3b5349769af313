"""One reading of all the shapes in which Zuora says no."""

import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from zconf._core.diagnostics import ZconfError, error, refusal

# The last two digits of an eight-digit code.
_PERMISSION, _AUTHENTICATION, _NOT_FOUND, _UNSUPPORTED = 10, 11, 40, 45
_LOCK, _RATE_LIMIT = 50, 70
_TRANSIENT = {_LOCK, 60, 61, _RATE_LIMIT, 99}
_MISSING_ROUTE = re.compile(r"no route matched|endpoint.*(does not exist|not found)", re.I)


class NoReply(Exception):
    def __init__(self, cause: str, *, was_sent: bool, is_lasting: bool = False) -> None:
        super().__init__(cause)
        self.was_sent = was_sent
        self.is_lasting = is_lasting


class RawReply(NamedTuple):
    status: int
    headers: Mapping[str, str]
    content: bytes


class Failure(NamedTuple):
    message: str
    status: int | None = None  # None: no usable reply arrived
    code: str | None = None
    request_id: str | None = None
    from_zuora: bool = False  # Zuora's own JSON, as opposed to a gateway's page

    def __str__(self) -> str:
        facts = {"HTTP": self.status, "code": self.code, "request id": self.request_id}
        known = ", ".join(f"{label} {value}" for label, value in facts.items() if value)
        return f"{self.message} ({known})" if known else self.message

    @property
    def _category(self) -> int | None:
        return int(self.code[-2:]) if self.code and re.fullmatch("[0-9]{8}", self.code) else None

    @property
    def is_unauthenticated(self) -> bool:
        return self.status == 401 or self._category == _AUTHENTICATION

    @property
    def is_forbidden(self) -> bool:
        return self.status == 403 or self._category == _PERMISSION

    @property
    def is_rate_limit(self) -> bool:
        return self.status == 429 or self._category == _RATE_LIMIT

    @property
    def is_not_found(self) -> bool:
        return self.status == 404 or self._category == _NOT_FOUND

    @property
    def proves_absence(self) -> bool:
        """A 404 alone does not: a route that the tenant lacks answers 404 too."""
        return self._category == _NOT_FOUND and not _MISSING_ROUTE.search(self.message)

    @property
    def is_in_progress(self) -> bool:
        """The first request under this idempotency key is still running."""
        return self.status == 409 and self._category != _LOCK

    @property
    def is_transient(self) -> bool:
        if self.status is None or self.status >= 500 or self.status in (408, 409, 429):
            return True
        return self._category in _TRANSIENT

    @property
    def has_ended(self) -> bool:
        """Zuora has finished with the request, though it may have written part of it."""
        return self.from_zuora and not self.is_in_progress and self.status not in (502, 503, 504)

    @property
    def concerns_the_call(self) -> bool:
        """The call as such was refused, whatever objects it carried."""
        return (
            self.is_unauthenticated
            or self.is_forbidden
            or self._category == _UNSUPPORTED
            or self.status in (405, 406, 415)
            or (self.is_not_found and not self.proves_absence)
            or not self.from_zuora
        )


class Reply(NamedTuple):
    body: Any = None
    failure: Failure | None = None
    headers: Mapping[str, str] = MappingProxyType({})
    request_id: str | None = None
    is_replay: bool = False  # known to be a stored reply; one that is not known may still be


class ReadError(ZconfError):
    """The tenant refused a read."""

    def __init__(self, call: str, failure: Failure) -> None:
        super().__init__(error(f"{call} failed: {failure}", _remedy(failure)))
        self.failure = failure


def _remedy(failure: Failure) -> str:
    if failure.is_unauthenticated:
        return "Check the OAuth client, and that tenant.url is the data centre it was made in."
    if failure.is_forbidden:
        return "Check the OAuth client's user role, and tenant.entityId and tenant.orgIds."
    if failure.is_not_found:
        return "The tenant may lack this feature. `zconf doctor` lists what it supports."
    if failure.status is None:
        return "Check tenant.url, the network, and any proxy or CA settings, then run again."
    return "Run again later." if failure.is_transient else "`zconf doctor` checks the connection."


def malformed(call: str, expected: str) -> ZconfError:
    return refusal(
        f"The reply to {call} is not what Zuora documents: expected {expected}.",
        "zconf does not guess what the tenant holds. Run again; if it persists, report it with "
        "the output of `zconf doctor`.",
    )


def _reasons(body: Mapping[str, Any]) -> list[tuple[Any, Any]]:
    """The (code, message) pairs of any error shape."""
    for key in ("reasons", "Errors", "errors", "messages", "errorMessages"):
        entries = body.get(key)
        if isinstance(entries, list) and entries:
            return [
                _reason(entry) if isinstance(entry, dict) else (body.get("errorCode"), entry)
                for entry in entries
            ]
    nested = body.get("error")
    return [_reason(nested if isinstance(nested, dict) else body)]


def _reason(entry: Mapping[str, Any]) -> tuple[Any, Any]:
    def first(*keys: str) -> Any:
        return next((entry[key] for key in keys if entry.get(key)), None)

    return (
        first("code", "Code", "errorCode"),
        first("message", "Message", "error_description", "error"),
    )


def _says_no(body: Mapping[str, Any]) -> bool:
    verdict = body.get("success", body.get("Success"))
    if verdict is not None:
        return verdict in (False, "false")
    return any(body.get(key) for key in ("reasons", "Errors", "errorCode", "errorMessages", "Code"))


def failure_in(status: int, body: Any, request_id: str | None) -> Failure | None:
    """Inspects the body too: older API versions report errors under HTTP 200."""
    succeeded = 200 <= status < 300
    if not isinstance(body, dict):
        if succeeded:
            return None
        redirect = 300 <= status < 400
        cause = "A redirect, which zconf never follows" if redirect else "No explanation was given"
        return Failure(cause, status, None, request_id)
    if succeeded and not _says_no(body):
        return None
    reasons = _reasons(body)
    message = "; ".join(str(text) for _, text in reasons if text) or "No explanation was given"
    code = next((str(code) for code, _ in reasons if code), None)
    request_id = request_id or body.get("requestId") or body.get("processId")
    return Failure(message, status, code, request_id and str(request_id), True)
