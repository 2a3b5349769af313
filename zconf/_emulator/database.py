"""The SQLite file: its format, its locking, and the refusal of files that are not ours."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import EmulatorError

APPLICATION_ID = int.from_bytes(b"zcnf")
FORMAT_VERSION = 1
_LOCK_WAIT_SECONDS = 60

# Objects of every type share two tables, so a new type needs no new format.
_LAYOUT = (
    "CREATE TABLE objects (seq INTEGER PRIMARY KEY, type TEXT NOT NULL, id TEXT NOT NULL,"
    " created REAL NOT NULL, body TEXT NOT NULL, UNIQUE (type, id))",
    "CREATE INDEX objects_in_order ON objects (type, seq, created)",
    "CREATE TABLE keys (seq INTEGER, field TEXT, type TEXT NOT NULL, value TEXT NOT NULL,"
    " id TEXT NOT NULL, PRIMARY KEY (seq, field)) WITHOUT ROWID",
    "CREATE INDEX keys_by_value ON keys (type, field, value, id)",
    "CREATE TABLE notes (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID",
    "CREATE TABLE tokens (token TEXT PRIMARY KEY, expires REAL NOT NULL) WITHOUT ROWID",
    "CREATE TABLE replies (key TEXT PRIMARY KEY, url TEXT NOT NULL, started REAL NOT NULL,"
    " pid INTEGER NOT NULL, request_id TEXT NOT NULL, status INTEGER, body BLOB)",
    "CREATE INDEX replies_by_age ON replies (started)",
)

_START_AFRESH = "Move or delete it to start an empty tenant, or name another file."


class Database:
    """One connection shared by all threads. SQLite's own locks keep processes apart."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._lock = threading.Lock()
        with self.explaining_failures():
            if path is not None:
                path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(
                ":memory:" if path is None else path.absolute(),
                timeout=_LOCK_WAIT_SECONDS,
                isolation_level=None,
                check_same_thread=False,
            )

    def prepare(self) -> None:
        """Lay out an empty file; check any other without changing it."""
        if self._path and self._path.stat().st_size == 1:  # SQLite takes one byte for no bytes.
            raise self._unusable("is not a database")
        with self.transaction(write=False) as sql:
            if not self._is_empty(sql):
                self._check(sql)
                return
        with self.transaction(write=True) as sql:
            if not self._is_empty(sql):  # Another process got there first.
                self._check(sql)
                return
            for statement in _LAYOUT:
                sql.execute(statement)
            sql.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            sql.execute(f"PRAGMA user_version = {FORMAT_VERSION}")

    def require_writable(self) -> None:
        """Even signing in writes, and SQLite would not object until then."""
        with self.transaction(write=True) as sql:
            sql.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            sql.rollback()

    @contextmanager
    def transaction(self, *, write: bool) -> Iterator[sqlite3.Connection]:
        with self._lock:
            try:
                # A read lock cannot wait its turn to become a write lock, so take that first.
                self._connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield self._connection
                self._connection.commit()
            finally:
                self._connection.rollback()

    @contextmanager
    def explaining_failures(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.OperationalError) as error:
            if getattr(error, "sqlite_errorname", "").startswith("SQLITE_READONLY"):
                remedy = "Even a plan writes to it: make it and its folder writable, or use a copy."
                raise self._unusable("is read-only", remedy) from error
            raise self._unusable(
                f"cannot be opened ({error})",
                "Check that it is a file you can write to, or name another.",
            ) from error
        except sqlite3.DatabaseError as error:
            raise self._unusable(f"is damaged or is not a database ({error})") from error

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _is_empty(self, sql: sqlite3.Connection) -> bool:
        marks = (_pragma(sql, name) for name in ("application_id", "user_version"))
        return not any(marks) and not sql.execute("SELECT 1 FROM sqlite_master").fetchall()

    def _check(self, sql: sqlite3.Connection) -> None:
        if _pragma(sql, "application_id") != APPLICATION_ID:
            raise self._unusable("belongs to another program", "Name another file.")
        (version,) = sql.execute("PRAGMA user_version").fetchone()
        if version > FORMAT_VERSION:
            raise self._unusable(
                f"has format {version}, newer than the format {FORMAT_VERSION} this zconf reads",
                "Upgrade zconf, or name another file.",
            )
        layout = {statement for (statement,) in sql.execute("SELECT sql FROM sqlite_master")}
        if version != FORMAT_VERSION or not layout.issuperset(_LAYOUT):
            raise self._unusable("is damaged (its tables are not those of its format)")
        if _pragma(sql, "quick_check(1)") != "ok":
            raise self._unusable("is damaged (it fails SQLite's integrity check)")

    def _unusable(self, cause: str, remedy: str = _START_AFRESH) -> EmulatorError:
        return EmulatorError(f"The local tenant's database {self._path} {cause}. {remedy}")


def _pragma(sql: sqlite3.Connection, name: str) -> object:
    return sql.execute(f"PRAGMA {name}").fetchall()[0][0]
