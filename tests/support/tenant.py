"""The emulator behind a front that records every call and can interfere with it."""

import json
import socket
import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from io import BytesIO

import httpx
import simplejson
from werkzeug import Request, Response
from werkzeug.serving import WSGIRequestHandler, make_server
from werkzeug.test import Client

from zconf._emulator import Behaviour, Emulator
from zconf._emulator.documents import tables

SECRET = "s3cret/of+the-client"
CLIENT = "0123abcd-client-id"
_VERSIONS = {"Zuora-Version": "2025-08-12", "X-Zuora-WSDL-Version": "141"}


class Lost(Exception):
    """Raised by an interceptor: the client gets no reply."""


@dataclass
class Call:
    method: str
    path: str
    query: dict
    headers: dict
    content: bytes
    status: int | None = None

    @property
    def body(self):
        return json.loads(self.content, parse_float=Decimal)

    @property
    def key(self):
        return self.headers.get("Idempotency-Key")

    @property
    def is_write(self):
        if self.path == "/settings/batch-requests":
            return any(each["method"] != "GET" for each in self.body["requests"])
        return self.method != "GET" and self.path not in ("/oauth/token", "/v1/action/query")


def reply(body, status=200, headers=None):
    if isinstance(body, str):
        return Response(body, status, headers, content_type="text/html")
    return Response(simplejson.dumps(body), status, headers, content_type="application/json")


def refused(status, code, message, headers=None):
    body = {"success": False, "reasons": [{"code": code, "message": message}]}
    return reply(body, status, headers)


@dataclass
class Tenant:
    emulator: Emulator
    url: str = ""
    calls: list = field(default_factory=list)
    interceptors: list = field(default_factory=list)
    most_at_once: int = 0
    _running: int = 0
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @classmethod
    def new(cls, clock=None, tenant_id=None, **behaviour):
        behaviour = Behaviour(client_id=CLIENT, client_secret=SECRET, **behaviour)
        options = {"clock": clock} if clock else {}
        return cls(Emulator(behaviour=behaviour, tenant_id=tenant_id, **options))

    def __call__(self, environ, start_response):
        request = Request(environ)
        query = request.args.to_dict(flat=False)
        call = Call(request.method, request.path, query, dict(request.headers), request.get_data())

        def forward():
            # Plain replies, so that an interceptor can read them.
            inner = environ | {"wsgi.input": BytesIO(call.content), "HTTP_ACCEPT_ENCODING": ""}
            return Response.from_app(self.emulator, inner, buffered=True)

        try:
            response = self.answer(call, forward)
        except Lost:
            if "werkzeug.socket" not in environ:
                raise httpx.ReadError("Connection reset") from None
            environ["werkzeug.socket"].shutdown(socket.SHUT_RDWR)
            raise ConnectionResetError from None
        return response(environ, start_response)

    def answer(self, call, forward):
        """The reply of the first interceptor that has one, or else the emulator's."""
        with self._lock:
            self.calls.append(call)
            self._running += 1
            self.most_at_once = max(self.most_at_once, self._running)
        try:
            answers = (interceptor(call, forward) for interceptor in list(self.interceptors))
            response = next((each for each in answers if each is not None), None) or forward()
        finally:
            with self._lock:
                self._running -= 1
        call.status = response.status_code
        return response

    def on(self, method, path, answer, times=None, after=0):
        """Have `answer(call, forward)` handle matching calls: `times` of them, past `after`."""
        seen = []

        def interceptor(call, forward):
            if call.method != method or not call.path.startswith(path):
                return None
            seen.append(call)
            is_due = len(seen) > after and (times is None or len(seen) <= after + times)
            return answer(call, forward) if is_due else None

        self.interceptors.append(interceptor)

    def rewrite(self, method, path, change):
        """Pass the JSON of matching replies through `change`."""

        def answer(_call, forward):
            response = forward()
            body = json.loads(response.data, parse_float=Decimal)
            return reply(change(body), response.status_code)

        self.on(method, path, answer)

    @property
    def writes(self):
        return [call for call in self.calls if call.is_write]

    def objects(self, type):
        return self.emulator.objects(type)

    def names(self, type="sequence-sets", field="name"):
        return sorted(each[field] for each in self.objects(type))

    def named(self, name, type="sequence-sets", field="name"):
        (found,) = (each for each in self.objects(type) if each[field] == name)
        return found

    def by_hand(self, method, path, body=None):
        """A change made in Zuora by somebody else. It is not recorded."""
        client = Client(self.emulator)
        form = {"client_id": CLIENT, "client_secret": SECRET, "grant_type": "client_credentials"}
        token = client.post("/oauth/token", data=form).json["access_token"]
        response = client.open(
            path,
            method=method,
            data=None if body is None else simplejson.dumps(body),
            content_type="application/json",
            headers={"Authorization": f"Bearer {token}", **_VERSIONS},
        )
        assert response.status_code == 200, response.text
        return response.json if response.data else None

    def alter_document(self, type, id, **fields):
        """A change in Zuora that the emulator has no route for, under Object Query's names."""
        table = {x.name: x for x in (tables.INVOICES, tables.MEMOS, tables.SCHEDULES)}[type]
        with self.emulator._tenant.transaction(write=True) as store:
            store.update(table, store.get(table, id) | fields)

    def add_sets(self, *sets):
        for start in range(0, len(sets), 100):
            self.by_hand("POST", "/v1/sequence-sets", {"sequenceSets": sets[start : start + 100]})


class _Quiet(WSGIRequestHandler):
    def log(self, *_arguments):
        pass


@contextmanager
def served(tenant, ssl_context=None):
    server = make_server(
        "127.0.0.1", 0, tenant, threaded=True, request_handler=_Quiet, ssl_context=ssl_context
    )
    threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
    tenant.url = f"{'https' if ssl_context else 'http'}://127.0.0.1:{server.port}"
    try:
        yield tenant
    finally:
        server.shutdown()
        tenant.emulator.close()
