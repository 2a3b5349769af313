"""One request from its headers to its reply: token, idempotency key, transaction."""

import gzip
import sqlite3
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from flask import Request, Response

from . import headers, idempotency, oauth
from .behaviour import Behaviour
from .calls import Call, Route
from .database import Database
from .errors import Category, Refusal, refuse
from .meter import Meter
from .replies import Reply, render
from .settings import batch
from .store import Store

_COMPRESS_ABOVE_BYTES = 1000


@dataclass(frozen=True)
class Tenant:
    database: Database
    behaviour: Behaviour
    clock: Callable[[], float]
    meter: Meter = field(default_factory=Meter)

    @contextmanager
    def transaction(self, *, write: bool) -> Iterator[Store]:
        with self.database.transaction(write=write) as sql:
            yield Store(sql, self.clock())


class Exchange:
    def __init__(self, tenant: Tenant, request: Request) -> None:
        self._tenant = tenant
        self._behaviour = tenant.behaviour
        self._request = request
        self._request_id = str(uuid.uuid4())
        self._version = 0.0

    def issue_token(self) -> Response:
        return self._respond(self._token)

    def run(self, route: Route, parameters: dict[str, Any]) -> Response:
        return self._respond(lambda: self._call(route, parameters))

    def refuse(self, refusal: Refusal) -> Response:
        return self._respond(lambda: self._render(refusal))

    def _respond(self, work: Callable[[], Reply]) -> Response:
        request = self._request
        with self._tenant.meter.counting(request.path, self._tenant.clock()) as reply_headers:
            try:
                if track_id := headers.track_id_of(request):
                    reply_headers["Zuora-Track-Id"] = track_id
                self._version = headers.version_of(request)
                reply = work()
            except Refusal as refusal:
                reply = self._render(refusal)
            except sqlite3.Error as error:
                message = f"The local tenant's database failed: {error}."
                reply = self._render(refuse(Category.INTERNAL, message))
        reply_headers["Zuora-Request-Id"] = reply.request_id
        body = reply.body
        if len(body) > _COMPRESS_ABOVE_BYTES and request.accept_encodings["gzip"]:
            body = gzip.compress(body, compresslevel=1)
            reply_headers["Content-Encoding"] = "gzip"
        media = "text/xml" if reply.body.startswith(b"<?xml") else "application/json"
        return Response(body, reply.status, reply_headers, content_type=f"{media}; charset=utf-8")

    def _render(self, result: Any) -> Reply:
        return render(result, self._request.path, self._version, self._request_id)

    def _token(self) -> Reply:
        oauth.check_credentials(self._request, self._behaviour)
        with self._tenant.transaction(write=True) as store:
            return self._render(oauth.issue_token(store, self._request, self._behaviour))

    def _call(self, route: Route, parameters: dict[str, Any]) -> Reply:
        request, behaviour = self._request, self._behaviour
        with self._tenant.transaction(write=False) as store:
            oauth.authenticate(store, request)
        if behaviour.read_only and route.method != "GET":
            raise refuse(Category.PERMISSION, "The user's role lacks API Write Access.")
        headers.check_org_ids(request)
        entity_id = headers.entity_id_of(request)
        key = headers.idempotency_key_of(request)
        body = headers.body_of(request)
        wsdl = headers.wsdl_version_of(request)

        def work(store: Store) -> Any:
            call = Call(
                store, behaviour, request.path, request.args, body, self._version, entity_id, wsdl
            )
            return route.run(call, parameters)

        if route.method != "POST":
            reading = route.method == "GET"
            with self._tenant.transaction(write=not reading) as store:
                result = work(store.lagging(behaviour.read_lag) if reading else store)
            return self._render(result)
        if route.setting and not behaviour.settings_idempotency:
            key = None
        is_query = route.path == "/v1/action/query"
        only_reads = is_query or (route is batch.ROUTE and batch.only_reads(body))
        return self._post(work, key, None if only_reads else behaviour.before_write)

    def _post(
        self, work: Callable[[Store], Any], key: str | None, before: Callable[[], None] | None
    ) -> Reply:
        if key is None:
            refusal = _refusal_from(before)
            with self._tenant.transaction(write=True) as store:
                return self._render(refusal or work(store))
        url = self._request.full_path
        with self._tenant.transaction(write=True) as store:
            if reply := idempotency.claim(store, key, url, self._request_id):
                return reply
        try:
            refusal = _refusal_from(before)
            # The work and its stored reply commit together, so no crash can part them.
            with self._tenant.transaction(write=True) as store:
                # A rival may have taken over a claim that was held past the timeout.
                if reply := idempotency.stored_reply(store, key):
                    return reply
                reply = self._render(refusal or work(store))
                idempotency.keep(store, key, url, reply)
                return reply
        except BaseException:
            with self._tenant.transaction(write=True) as store:
                idempotency.release(store, key, self._request_id)
            raise


def _refusal_from(hook: Callable[[], None] | None) -> Refusal | None:
    try:
        if hook:
            hook()
    except Refusal as refusal:
        return refusal
    return None
