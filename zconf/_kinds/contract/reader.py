"""One look at a tenant. Whatever several kinds need is fetched once."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from zconf._core.diagnostics import ZconfError
from zconf._kinds.contract.objects import Declaration, Kind, Scene, Snapshot, Value
from zconf._zuora.replies import Failure, ReadError
from zconf._zuora.settings import SettingsBatch, is_unlisted, read_write_schemas

if TYPE_CHECKING:
    from zconf._zuora.connection import Tenant

Result = TypeVar("Result")
Wanted = Mapping[str, Sequence[Declaration] | None]  # by kind; None asks for every object


class Readable(Kind, ABC):
    """The one capability that every kind has. With no other, it only resolves references."""

    @abstractmethod
    def read(self, reader: "Reader", declarations: Sequence[Declaration] | None) -> Snapshot:
        """At least the declared objects, under their former names too; with None, all of them.

        Raises if in doubt.
        """

    def settings_paths(self, declarations: Sequence[Declaration]) -> Iterable[str]:
        """What `read` will take from `reader.settings`, its own path first."""
        return ()

    def reads_too(self) -> Iterable[str]:
        """The kinds that `read` will ask `reader.snapshot` for."""
        return ()

    def is_inactive(self, value: Value, scene: Scene) -> bool:
        """Once the plan is applied, so that nothing new may refer to it."""
        return value.get("isActive", value.get("active")) is False or (
            value.get("status") == "Inactive"
        )

    def probe(self, reader: "Reader") -> None:
        """Raises unless the tenant has this kind and its replies have the expected shape."""
        self.read(reader, None)


class Reader:
    def __init__(
        self, tenant: "Tenant", wanted: Wanted, scene: Scene, kind: Callable[[str], Readable]
    ) -> None:
        self.client = tenant.client
        self.scene = scene
        self.kind = kind
        self._tenant = tenant
        self._wanted = wanted
        self._locks: dict[str, threading.Lock] = {}
        self._outcomes: dict[str, tuple[Any, Exception | None]] = {}

    def read(self, keys: Iterable[str]) -> dict[str, Snapshot]:
        """Side by side. The identity goes first, so a wrong tenant is the error that shows."""
        keys = list(dict.fromkeys(self._with_prerequisites(keys)))
        self.client.each(
            lambda key: self.snapshot(key) if key else self._tenant.identity, [None, *keys]
        )
        return {key: self.snapshot(key) for key in keys}

    def snapshot(self, key: str) -> Snapshot:
        def read() -> Snapshot:
            snapshot = self.kind(key).read(self, self._wanted.get(key, ()))
            snapshot.follow_renames(self.kind(key), self.scene)
            return snapshot

        return self.once(key, read)

    def _with_prerequisites(self, keys: Iterable[str]) -> Iterator[str]:
        for key in keys:
            yield key
            yield from self._with_prerequisites(self.kind(key).reads_too())

    @property
    def settings(self) -> SettingsBatch:
        def read() -> SettingsBatch:
            declarations = (each for own in self._wanted.values() for each in own or ())
            referred = {x.to.kind for each in declarations for x in each.checked_references}
            paths = (
                path
                for key in self._with_prerequisites({*self._wanted, *referred})
                for path in self.kind(key).settings_paths(self._wanted.get(key) or ())
            )
            return SettingsBatch(self.client, paths)

        return self.once("/batch", read)

    @property
    def write_schemas(self) -> dict[str, Any]:
        def read() -> dict[str, Any]:
            if self._tenant.schemas is None:  # large, and the same throughout a run
                self._tenant.schemas = read_write_schemas(self.client)
            return self._tenant.schemas

        return self.once("/listing", read)

    def setting(self, path: str, *, with_schemas: bool) -> tuple[Any, dict[str, Any]]:
        """One path of the batch, and the listing if it is wanted, fetched side by side."""
        if not with_schemas:
            return self.settings[path], {}
        body, _ = self.client.together(
            lambda: self.settings[path], lambda: self.require_listed(path)
        )
        return body, self.write_schemas

    def require_listed(self, path: str) -> None:
        """A setting that the tenant lacks may still answer, as if it were empty."""
        if is_unlisted(path, self.write_schemas):
            failure = Failure("The tenant does not list this setting", 404)
            raise ReadError(f"GET /settings{path}", failure)

    def lacks(self, key: str, failure: Failure) -> bool:
        """Whether a kind's read failed because the tenant does not have that kind."""
        paths = list(self.kind(key).settings_paths(()))
        if failure.is_not_found or failure.is_transient or not paths:
            return failure.is_not_found
        # The reply when a feature is off is not documented, but the listing then leaves it out.
        try:
            return is_unlisted(paths[0], self.write_schemas)
        except ZconfError:
            return False

    def once(self, key: str, fetch: Callable[[], Result]) -> Result:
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
