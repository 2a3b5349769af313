"""A WSGI application on a loopback port."""

import logging
import socket
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from . import routing
from .errors import EmulatorError

_HOST = "127.0.0.1"
_THREADS = 64


def serve(
    app: WSGIApplication, *, port: int, latency: float = 0.0, ready: Callable[[str], None]
) -> None:
    """Serve until interrupted. Port 0 takes any free one; `ready` is told the URL."""
    # Only this function needs a server, and an in-process tenant should not pay to import it.
    from waitress.server import create_server

    def delayed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        time.sleep(latency)
        return app(environ, start_response)

    try:
        listener = socket.create_server((_HOST, port))
    except (OSError, OverflowError) as error:
        raise EmulatorError(
            f"Cannot listen on {_HOST}:{port}: {error}. Choose another port, or 0 for any free one."
        ) from error
    routing.import_all()  # or the first calls would wait for it
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with listener:
        server = create_server(
            delayed if latency else app,
            sockets=[listener],
            threads=_THREADS,
            connection_limit=8 * _THREADS,
        )
        try:
            # Waitress ends quietly on these, and one that comes just before it runs must too.
            with suppress(KeyboardInterrupt, SystemExit):
                ready(f"http://{_HOST}:{listener.getsockname()[1]}")
                server.run()
        finally:
            server.close()
