"""Calls go straight to the tenant: through httpx, a schedule takes twice as long."""

import io
import json
from bisect import bisect_right
from urllib.parse import parse_qs, unquote

from werkzeug import Response

from tests.support.tenant import Call


class Network:
    """Most calls repeat a read, so a reply is reused for as long as it cannot have changed."""

    def __init__(self, tenant, time, read_lag):
        self._tenant, self._time, self._read_lag = tenant, time, read_lag
        self._replies = {}
        self._written_at = []
        self._token_ends = {}

    def forget(self):
        """After the tenant may have been changed by hand."""
        self._replies.clear()

    def send(self, method, target, headers, content):
        path, _, query = target.partition("?")
        call = Call(method, unquote(path), parse_qs(query), dict(headers), content or b"")
        return call, self._tenant.answer(call, lambda: self._forward(call, query))

    def _forward(self, call, query):
        now = self._time()
        if call.is_write:
            response = self._ask_emulator(call, query)
            self._written_at.append(self._time())
            self.forget()
            return response
        if now >= self._token_ends.get(call.headers.get("Authorization"), now):
            response = self._ask_emulator(call, query)
            if call.path == "/oauth/token":
                token = json.loads(response.data)
                self._token_ends[f"Bearer {token['access_token']}"] = now + token["expires_in"]
            return response
        writes_shown = bisect_right(self._written_at, now - self._read_lag)
        read = (call.path, query, call.content, writes_shown)
        if read not in self._replies:
            self._replies[read] = self._ask_emulator(call, query)
        return self._replies[read]

    def _ask_emulator(self, call, query):
        environ = {
            "REQUEST_METHOD": call.method,
            "PATH_INFO": call.path.encode().decode("latin-1"),
            "QUERY_STRING": query,
            "SERVER_NAME": "localhost",
            "SERVER_PORT": "80",
            "CONTENT_TYPE": call.headers.get("Content-Type", ""),
            "CONTENT_LENGTH": str(len(call.content)),
            "wsgi.url_scheme": "http",
            "wsgi.input": io.BytesIO(call.content),
            **{f"HTTP_{name.upper().replace('-', '_')}": x for name, x in call.headers.items()},
            "HTTP_ACCEPT_ENCODING": "",
        }
        head = []
        body = b"".join(self._tenant.emulator(environ, lambda *parts: head.extend(parts)))
        return Response(body, *head)
