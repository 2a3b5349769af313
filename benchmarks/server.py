"""The emulator with a stopwatch. `GET /timeline` returns the calls so far, and forgets them."""

import json
import sys
import time
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIEnvironment

from zconf._emulator import Emulator, serve


def main(latency: float) -> None:
    emulator = Emulator()
    calls: list[tuple[float, float, bool]] = []  # start, end, and whether it is a create

    def app(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ["PATH_INFO"]
        if path == "/timeline":
            start_response("200 OK", [])
            timeline = json.dumps(calls).encode()
            calls.clear()
            return [timeline]
        start = time.monotonic()
        time.sleep(latency)
        reply = emulator(environ, start_response)
        is_create = environ["REQUEST_METHOD"] == "POST" and path.startswith("/v1/")
        calls.append((start, time.monotonic(), is_create))
        return reply

    serve(app, port=0, ready=lambda url: print(url, flush=True))


if __name__ == "__main__":
    main(float(sys.argv[1]))
