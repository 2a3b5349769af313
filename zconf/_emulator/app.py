"""The emulator as a WSGI application."""

import secrets
import time
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, request

from . import documents, query, sequence_sets, settings
from .behaviour import Behaviour
from .calls import Route
from .database import Database
from .errors import Category, no_route, refuse
from .exact_json import Document
from .exchange import Exchange, Tenant
from .store import Store, Table

_TENANT = "zconf.emulator.tenant"
_USUAL_BEHAVIOUR = Behaviour()
_ROUTES = (*sequence_sets.ROUTES, *settings.ROUTES, *documents.ROUTES, *query.ROUTES)
_SEEDS: dict[str, Callable[[Store], None]] = {
    "sequence-sets": sequence_sets.seed,
    **settings.SEEDS,
    **documents.SEEDS,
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
        behaviour = self._tenant.behaviour
        with self._tenant.transaction(write=False) as store:
            if page := settings.PAGES.get(f"/{type}"):
                return [page.values(store, behaviour)]
            found = store.scan(Table(type))
        if type == sequence_sets.TABLE.name:
            return [sequence_sets.shown(each, behaviour) for each in found]
        return found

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


def _view(route: Route, **parameters: Any) -> Response:
    return _exchange().run(route, parameters)


def _unsupported_method(_error: Exception) -> Response:
    message = f"{request.method} is not supported at {request.path}."
    return _exchange().refuse(refuse(Category.UNSUPPORTED, message))


@cache
def _application() -> Flask:
    """Compiling routes is slow, so tenants share them and each request brings its own tenant."""
    application = Flask(__name__, static_folder=None)
    application.url_map.merge_slashes = False
    application.add_url_rule(
        "/oauth/token", "token", lambda: _exchange().issue_token(), methods=["POST"]
    )
    for route in _ROUTES:
        application.add_url_rule(
            route.path,
            f"{route.method} {route.path}",
            partial(_view, route),
            methods=[route.method],
        )
    application.register_error_handler(404, lambda _error: _exchange().refuse(no_route()))
    application.register_error_handler(405, _unsupported_method)
    return application
