"""The machine that zconf runs on: its clock, its network and its terminal.

This is the only file that knows more of the product than its command line and its emulator.
"""

import importlib
import io
import json
import os
import pkgutil
import threading
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cache, lru_cache
from types import SimpleNamespace
from unittest.mock import patch

import zconf._kinds
from tests.support.tenant import CLIENT, SECRET, Lost
from zconf._cli.main import run
from zconf._core.clock import Clock
from zconf._zuora.replies import NoReply, RawReply
from zconf._zuora.wire import Wire

_process = threading.local()


class Killed(BaseException):
    """As with kill -9, no handler runs and nothing more is sent."""


@dataclass
class Command:
    """One run of zconf, with its exit code, its JSON and the calls that were answered."""

    arguments: list
    code: int | None = None
    output: dict = field(default_factory=dict)
    calls: list = field(default_factory=list)
    is_in_doubt: bool = False  # so that another run has to confirm it

    @property
    def has_succeeded(self):
        return self.code in (0, 3) and not self.is_in_doubt

    @property
    def errors(self):
        return self.output.get("errors", [])


def execute(*arguments):
    _process.command = command = Command([str(each) for each in arguments])
    _process.stdout, _process.stderr = io.StringIO(), io.StringIO()
    command.code = run([*command.arguments, "--format", "json"])
    command.output = json.loads(_process.stdout.getvalue())
    return command


class _Stream:
    """Each actor has its own."""

    def __init__(self, name):
        self._name = name

    def __getattr__(self, attribute):
        return getattr(getattr(_process, self._name), attribute)


@cache
def _batch_sizes():
    found = pkgutil.walk_packages(zconf._kinds.__path__, "zconf._kinds.")
    modules = [importlib.import_module(each.name) for each in found]
    return [(x, name) for x in modules for name in ("PER_CALL", "_PER_CALL") if hasattr(x, name)]


def _wire(network, time):
    def exchange(_wire, *request):
        try:
            call, response = network.send(*request)
        except Lost:
            raise NoReply("The reply was lost: Connection reset", was_sent=True) from None
        except Exception as mistake:  # of the simulation, which zconf would take for its own
            time.errors.append(mistake)
            raise
        _process.command.calls.append(call)
        headers = {name.lower(): value for name, value in response.headers}
        return RawReply(response.status_code, headers, response.data)

    return {"__init__": _nothing, "close": _nothing, "exchange": exchange}


def _clock(time):
    return {
        "monotonic": lambda _: time.elapsed,
        "now": lambda _: datetime.fromtimestamp(time(), UTC),
        "sleep": lambda _, seconds: time.advance(seconds),
        "jitter": lambda _: time.random.random(),
    }


@lru_cache(maxsize=4)
def _parsed_once(content, **options):
    return json.loads(content, **options)


def _loads(content, **options):
    """The settings listing is large and always the same. Parsing it anew costs an eighth."""
    return (_parsed_once if len(content) > 50_000 else json.loads)(content, **options)


def _nothing(*_arguments, **_options):
    pass


def _no_such_program(*_arguments, **_options):
    raise FileNotFoundError


@contextmanager
def machine(network, time, batch_size):
    credentials = {"ZUORA_CLIENT_ID": CLIENT, "ZUORA_CLIENT_SECRET": SECRET}
    with ExitStack() as stack:
        for replacement in (
            *(patch.object(module, name, batch_size) for module, name in _batch_sizes()),
            patch.multiple(Wire, **_wire(network, time)),
            patch("zconf._zuora.client.json", SimpleNamespace(**vars(json) | {"loads": _loads})),
            patch.multiple(Clock, **_clock(time)),
            patch.multiple("sys", stdout=_Stream("stdout"), stderr=_Stream("stderr")),
            patch.object(os, "environ", credentials),
            patch("signal.signal", _nothing),  # which only the main thread may call
            patch("subprocess.run", _no_such_program),
        ):
            stack.enter_context(replacement)
        yield
