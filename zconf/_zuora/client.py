"""Authenticated calls to one tenant.

Reads are retried here. A write is repeated here only when it provably did not run;
everything less certain goes back to the engine, which reads before it sends again.
"""

import itertools
import json
import os
import threading
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any
from urllib.parse import quote_plus, urlencode

from zconf._core.clock import Clock
from zconf._core.diagnostics import refusal
from zconf._core.events import Listener
from zconf._core.secrets import redacted, secrets_in, without_quotation
from zconf._core.text import shortened
from zconf._core.threads import Item, Result, call, side_by_side
from zconf._core.version import __version__
from zconf._zuora.access import Access, Token
from zconf._zuora.replies import Failure, NoReply, RawReply, ReadError, Reply, failure_in
from zconf._zuora.throttle import Neighbours, Throttle, requested_wait

if TYPE_CHECKING:
    from zconf._zuora.wire import Wire

API_VERSION = "2025-08-12"
ATTEMPTS = 6
_XML = "text/xml, application/json"  # a refusal is JSON all the same

Headers = Mapping[str, str]
Query = Sequence[tuple[str, str | int]]


def encode(body: Any) -> bytes:
    import simplejson  # writes a Decimal as a number, digit for digit

    return simplejson.dumps(body, separators=(",", ":"), sort_keys=True).encode()


class Client:
    def __init__(self, wire: "Wire", access: Access, clock: Clock, listener: Listener) -> None:
        self.access = access
        self.clock = clock
        self.listener = listener
        self._wire = wire
        self._throttle = Throttle(access.concurrency, clock, listener)
        self._token: Token | None = None
        self._signing_in = threading.Lock()
        self._secrets = {access.client_secret, quote_plus(access.client_secret), access.client_id}
        self._run = f"zconf-{os.urandom(8).hex()}-"
        self._calls = itertools.count(1)
        self._request_ids: dict[str, str | None] = {}  # by idempotency key

    @property
    def tenant_in_scope(self) -> str | None:
        """The id of the tenant that the token is for, if it says."""
        return self._valid_token().tenant_id

    def join(self, neighbours: Neighbours, key: Hashable) -> None:
        """From here on, share a throttle with those of them that give the same key."""
        self.clock.stop = neighbours.stop
        self._throttle = neighbours.throttle(key, self._throttle)

    def each(self, work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        return side_by_side(work, items, self.access.concurrency)

    def together(self, *reads: Callable[[], Any]) -> list[Any]:
        return self.each(call, reads)

    def read(
        self, path: str, query: Query = (), body: Any = None, headers: Headers | None = None
    ) -> Any:
        """A GET, or with `body` a POST that changes nothing. Raises rather than return less."""
        method = "GET" if body is None else "POST"
        target = f"{path}?{urlencode(query)}" if query else path
        reply = self._call(method, target, body, headers or {}, is_write=False)
        if reply.failure:
            raise ReadError(f"{method} {path}", reply.failure)
        return reply.body

    def read_xml(self, path: str) -> bytes:
        reply = self._call("GET", path, None, {"Accept": _XML}, is_write=False)
        if reply.failure:
            raise ReadError(f"GET {path}", reply.failure)
        return reply.body if isinstance(reply.body, bytes) else b""

    def write(
        self,
        method: str,
        path: str,
        body: Any,
        idempotency_key: str | None = None,
        headers: Headers | None = None,
    ) -> Reply:
        keyed = {"Idempotency-Key": idempotency_key} if idempotency_key and method == "POST" else {}
        if path.startswith("/settings/"):  # a refusal may quote a field that is a secret
            self.hide(str(secret) for _, secret in secrets_in(body))
        reply = self._call(method, path, body, {**(headers or {}), **keyed}, is_write=True)
        if failure := reply.failure:
            failure = failure._replace(message=without_quotation(body, failure.message))
        return reply._replace(failure=failure)

    def hide(self, secrets: Iterable[str]) -> None:
        """From here on, no failure quotes these."""
        self._secrets.update([*filter(None, secrets)])

    def failure_in(self, status: int, body: Any, request_id: str | None) -> Failure | None:
        """The failure that a reply, or one entry of it, reports; with no secret in its text."""
        failure = failure_in(status, body, request_id)
        if not failure:
            return None
        # Cut only afterwards, or a part of a secret could be left.
        return failure._replace(message=shortened(redacted(failure.message, self._secrets), 2000))

    def _call(
        self, method: str, target: str, body: Any, extra: Headers, *, is_write: bool
    ) -> Reply:
        content = None if body is None else encode(body)
        headers = {"Zuora-Version": API_VERSION, **extra}
        if content is not None:
            headers["Content-Type"] = "application/json"
        if self.access.entity_id:
            headers["Zuora-Entity-Ids"] = self.access.entity_id
        if self.access.org_ids:
            headers["Zuora-Org-Ids"] = ",".join(self.access.org_ids)
        for _ in range(3):
            token = self._valid_token()
            headers["Authorization"] = f"Bearer {token.value}"
            reply = self._with_retries(method, target, headers, content, is_write=is_write)
            if reply.is_replay or not (reply.failure and reply.failure.is_unauthenticated):
                break
            with self._signing_in:
                if self._token is token:
                    self._token = None
        return reply

    def _valid_token(self) -> Token:
        with self._signing_in:
            if not self._token or self.clock.monotonic() >= self._token.renew_at:
                self._token = self._sign_in()
            return self._token

    def _sign_in(self) -> Token:
        headers, content = self.access.token_headers, self.access.token_form
        asked_at = self.clock.monotonic()
        reply = self._with_retries("POST", "/oauth/token", headers, content, is_write=False)
        if reply.failure and reply.failure.is_transient:
            raise ReadError("Signing in", reply.failure)
        if reply.failure:
            raise refusal(f"Signing in failed: {reply.failure}", self.access.remedy(reply.failure))
        token = Token.given_in(reply.body, asked_at)
        self.hide([token.value])
        return token

    def _with_retries(
        self, method: str, target: str, headers: Headers, content: bytes | None, *, is_write: bool
    ) -> Reply:
        for attempt in range(ATTEMPTS):
            try:
                reply = self._exchange(method, target, headers, content, is_write=is_write)
            except NoReply as problem:
                reply = Reply(failure=Failure(redacted(str(problem), self._secrets)))
                if problem.is_lasting or (is_write and problem.was_sent):
                    break
            else:
                if not reply.failure or not reply.failure.is_transient:
                    break
                if is_write and (reply.is_replay or not reply.failure.is_rate_limit):
                    break
            if attempt + 1 < ATTEMPTS:
                self._wait_to_retry(reply, attempt)
        return reply

    def _wait_to_retry(self, reply: Reply, attempt: int) -> None:
        wait = self.clock.backoff(attempt)
        asked = requested_wait(reply.headers, self.clock.now())
        if asked is not None:
            self._throttle.pause(asked + self.clock.jitter() / 4)
        elif reply.failure and reply.failure.is_rate_limit:
            self._throttle.pause(wait)
        else:
            tell = self.listener.notice if attempt == 2 else self.listener.log
            tell(f"{reply.failure}. Trying again.")
            self.clock.sleep(wait)

    def _exchange(
        self, method: str, target: str, headers: Headers, content: bytes | None, *, is_write: bool
    ) -> Reply:
        track_id = f"{self._run}{next(self._calls)}"
        headers = {
            "Accept": "application/json",
            **headers,
            "Accept-Encoding": "gzip",
            "User-Agent": f"zconf/{__version__}",
            "Zuora-Track-Id": track_id,
        }
        with self._throttle.slot():
            if is_write:
                self.clock.raise_if_stopped()
            started = self.clock.monotonic()
            raw = self._wire.exchange(method, target, headers, content)
            reply = self._reply(raw, track_id, headers.get("Idempotency-Key"))
            if headers["Accept"] == _XML and raw.status == 200 and reply.body is None:
                reply = reply._replace(body=raw.content, failure=None)
            if not reply.is_replay:
                self._throttle.observe(raw.headers)
        self.listener.log(
            f"{method} {target[:200]} -> {raw.status} in {self.clock.monotonic() - started:.2f}s"
            f" (track id {track_id}, request id {reply.request_id})"
        )
        return reply

    def _reply(self, raw: RawReply, track_id: str, key: str | None) -> Reply:
        request_id = raw.headers.get("zuora-request-id")
        try:
            body = json.loads(raw.content, parse_float=Decimal) if raw.content.strip() else None
            failure = self.failure_in(raw.status, body, request_id)
        except (ValueError, ArithmeticError, RecursionError):
            body = None
            unreadable = Failure(
                f"The reply (HTTP {raw.status}) is not JSON", None, None, request_id
            )
            failure = self.failure_in(raw.status, None, request_id) or unreadable
        is_replay = False
        if key:
            # Zuora stores a reply's headers too, so a replay may carry an earlier call's ids.
            is_replay = raw.headers.get("zuora-track-id", track_id) != track_id or (
                request_id is not None and self._request_ids.get(key) == request_id
            )
            self._request_ids[key] = request_id
        return Reply(body, failure, raw.headers, request_id, is_replay)
