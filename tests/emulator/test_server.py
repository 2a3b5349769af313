import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from zconf._emulator import EmulatorError, serve

SERVE = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job inherits SIG_IGN.
serve(Emulator(), port=0, latency=0.5, ready=print)
"""


def test_latency_overlaps_and_an_interrupt_ends_the_server_quietly(python):
    with python(SERVE) as process, httpx.Client(trust_env=False) as client:
        url = process.stdout.readline().strip()
        assert url.startswith("http://127.0.0.1:")
        started = time.monotonic()
        with ThreadPoolExecutor(40) as pool:
            replies = list(pool.map(client.get, [f"{url}/v1/sequence-sets"] * 40))
        assert 0.5 <= time.monotonic() - started < 5
        assert {reply.status_code for reply in replies} == {401}
        process.send_signal(signal.SIGINT)
        assert process.wait(10) == 0


def test_a_busy_port_is_explained(api):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(EmulatorError, match=f"{port}.*another port"):
            serve(api.emulator, port=port, ready=print)
