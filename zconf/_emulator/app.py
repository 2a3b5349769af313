"""The emulator as a WSGI application."""

import secrets
import time
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, request

from . import documents, routing, sequence_sets, settings
from .behaviour import Behaviour
from .catalog import seeds as catalog_seeds
from .database import Database
from .errors import Refusal, no_route
from .exact_json import Document
from .exchange import Exchange, Tenant
from .store import Store, Table

_TENANT = "zconf.emulator.tenant"
_USUAL_BEHAVIOUR = Behaviour()
_SEEDS: dict[str, Callable[[Store], None]] = {
    "sequence-sets": sequence_sets.seed,
    **settings.SEEDS,
    **documents.SEEDS,
    **catalog_seeds.SEEDS,
}


class Emulator:
    """A local tenant. Any number of threads and processes may share its database."""

    def __init__(
        self,
        database: Path | None = None,
        *,
        behaviour: Behaviour = _USUAL_BEHAVIOUR,
        clock: Callable[[], float] = time.time,
        tenant_id: str | None = None,
    ) -> None:
        """With no database the tenant lives in memory. `tenant_id` applies only to a new one."""
        opened = Database(database)
        try:
            with opened.explaining_failures():
                opened.prepare()
                opened.require_writable()
                with opened.transaction(write=True) as sql:
                    self.tenant_id = _add_missing_seeds(Store(sql), tenant_id)
        except BaseException:
            opened.close()
            raise
        self._tenant = Tenant(opened, behaviour, clock)
        self._application = _application()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ[_TENANT] = self._tenant
        return self._application(environ, start_response)

    def objects(self, type: str) -> list[Document]:
        """All that the tenant holds of a type, named as in its path, whatever the read lag.

        Documents and their items have Object Query's field names.
        """
        from .settings.registry import PAGES

        behaviour = self._tenant.behaviour
        with self._tenant.transaction(write=False) as store:
            if page := PAGES.get(f"/{type}"):
                return [page.values(store, behaviour)]
            found = store.scan(Table(type))
        if type == sequence_sets.TABLE.name:
            return [sequence_sets.shown(each, behaviour) for each in found]
        return found

    def plant(self, type: str, *rows: Document) -> list[str]:
        """Store rows that no call could write, spelt as reads spell them, and return their ids.

        The type is named as in its path. A row with the id of a stored object amends that object.
        """
        from . import notifications
        from .catalog.planting import PLANTERS

        plant = PLANTERS.get(type) or partial(notifications.plant, type)
        with self._tenant.transaction(write=True) as store:
            return [plant(store, row) for row in rows]

    def close(self) -> None:
        self._tenant.database.close()


def _add_missing_seeds(store: Store, tenant_id: str | None) -> str:
    if store.note("tenant") is None:
        store.set_note("tenant", tenant_id or str(10_000_000 + secrets.randbelow(90_000_000)))
    # Seeds are remembered by name, so that one that was deleted does not come back.
    planted = store.note("seeds", [])
    if missing := [name for name in _SEEDS if name not in planted]:
        for name in missing:
            _SEEDS[name](store)
        store.set_note("seeds", planted + missing)
    return store.tenant_id


def _exchange() -> Exchange:
    return Exchange(request.environ[_TENANT], request)


def _answer() -> Response:
    if request.path == "/oauth/token":
        if request.method == "POST":
            return _exchange().issue_token()
        return _exchange().refuse(routing.unsupported(request.method, request.path))
    found = routing.match("GET" if request.method == "HEAD" else request.method, request.path)
    if found is None or isinstance(found, Refusal):
        return _exchange().refuse(found or no_route())
    return _exchange().run(*found)


@cache
def _application() -> Flask:
    """Flask is slow to compile routes, so it leaves every request to `routing`."""
    application = Flask(__name__, static_folder=None)
    application.before_request(_answer)
    return application
