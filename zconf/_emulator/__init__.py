"""A local Zuora tenant on SQLite, for trying zconf and for tests.

It is written from Zuora's documentation and imports nothing from the rest of zconf, so that it
can disagree with the client.
"""

from .app import Emulator
from .behaviour import CLIENT_ID, CLIENT_SECRET, Behaviour
from .errors import EmulatorError, Refusal
from .server import serve

__all__ = [
    "CLIENT_ID",
    "CLIENT_SECRET",
    "Behaviour",
    "Emulator",
    "EmulatorError",
    "Refusal",
    "serve",
]
