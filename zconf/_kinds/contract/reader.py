"""One look at a tenant. Whatever several kinds need is fetched once."""

import threading
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from zconf._core.diagnostics import ZconfError
from zconf._kinds.contract.objects import Declaration, Scene, Snapshot
from zconf._kinds.registry import KEYS, kind_named
from zconf._zuora.replies import Failure
from zconf._zuora.settings import SettingsBatch, read_write_schemas

if TYPE_CHECKING:
    from zconf._zuora.connection import Tenant

Result = TypeVar("Result")
Wanted = Mapping[str, Sequence[Declaration] | None]  # by kind; None asks for every object


class Reader:
    def __init__(self, tenant: "Tenant", wanted: Wanted, scene: Scene) -> None:
        self.client = tenant.client
        self.scene = scene
        self._tenant = tenant
        self._wanted = wanted
        self._locks: dict[str, threading.Lock] = {}
        self._outcomes: dict[str, tuple[Any, Exception | None]] = {}

    def read_all(self) -> dict[str, Snapshot]:
        """Side by side. The identity goes first, so a wrong tenant is the error that shows."""
        keys = [key for key in KEYS if key in self._wanted]
        self.client.each(
            lambda key: self.snapshot(key) if key else self._tenant.identity, [None, *keys]
        )
        return {key: self.snapshot(key) for key in keys}

    def snapshot(self, key: str) -> Snapshot:
        return self._once(key, lambda: kind_named(key).read(self, self._wanted.get(key, ())))

    @property
    def settings(self) -> SettingsBatch:
        def read() -> SettingsBatch:
            paths = (
                path
                for key, declarations in self._wanted.items()
                for path in kind_named(key).settings_paths(declarations or ())
            )
            return SettingsBatch(self.client, paths)

        return self._once("/batch", read)

    @property
    def write_schemas(self) -> dict[str, Any]:
        def read() -> dict[str, Any]:
            if self._tenant.schemas is None:  # large, and the same throughout a run
                self._tenant.schemas = read_write_schemas(self.client)
            return self._tenant.schemas

        return self._once("/listing", read)

    def setting(self, path: str, *, with_schemas: bool) -> tuple[Any, dict[str, Any]]:
        """One path of the batch, and the listing if it is wanted, fetched side by side."""
        if not with_schemas:
            return self.settings[path], {}
        body, schemas = self.client.together(
            lambda: self.settings[path], lambda: self.write_schemas
        )
        return body, schemas

    def lacks(self, key: str, failure: Failure) -> bool:
        """Whether a kind's read failed because the tenant does not have that kind."""
        paths = list(kind_named(key).settings_paths(()))
        if failure.is_not_found or failure.is_transient or not paths:
            return failure.is_not_found
        # The reply when a feature is off is not documented, but the listing then leaves it out.
        try:
            listed = {operation.split()[1] for operation in self.write_schemas}
        except ZconfError:
            return False
        return bool(listed) and listed.isdisjoint(paths)

    def _once(self, key: str, fetch: Callable[[], Result]) -> Result:
        with self._locks.setdefault(key, threading.Lock()):
            if key not in self._outcomes:
                try:
                    self._outcomes[key] = (fetch(), None)
                except Exception as problem:
                    self._outcomes[key] = (None, problem)
        result: Result
        result, failure = self._outcomes[key]
        if failure:
            raise failure
        return result
