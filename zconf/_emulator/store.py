"""The tenant's objects as JSON documents with indexed keys, inside one transaction."""

import hashlib
import math
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from .exact_json import Document, dumps, loads


@dataclass(frozen=True)
class Table:
    name: str
    keys: tuple[str, ...] = ()
    """The fields that objects are looked up by. Custom fields always are."""

    @cached_property
    def is_key(self) -> Callable[[str], bool]:
        return lru_cache(1024)(lambda field: field in self.keys or field.endswith("__c"))


def queried_table(name: str, keys: str) -> Table:
    """One that Object Query reads, by default in the order of the last change."""
    return Table(name, ("updatedDate", *keys.split()))


def derived_id(*parts: object) -> str:
    """32 hexadecimal digits, like Zuora's ids, but repeatable."""
    return hashlib.blake2b(repr(parts).encode(), digest_size=16).hexdigest()


class Store:
    def __init__(
        self, sql: sqlite3.Connection, now: float = -math.inf, horizon: float = math.inf
    ) -> None:
        """Objects added are stamped `now`; those stamped after `horizon` cannot be seen."""
        self.sql = sql
        self.now = now
        self.horizon = horizon
        # A batch asks the same things for each entry. By table, then by query.
        self._answers: dict[str, dict[tuple[Any, ...], list[tuple[str]]]] = {}

    def lagging(self, seconds: float) -> "Store":
        return Store(self.sql, self.now, self.now - seconds) if seconds else self

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        self.sql.execute("SAVEPOINT work")
        try:
            yield
        except Exception:
            self._answers.clear()
            # A full disk makes SQLite roll back the whole transaction by itself.
            if self.sql.in_transaction:
                self.sql.execute("ROLLBACK TO work")
            raise
        finally:
            if self.sql.in_transaction:
                self.sql.execute("RELEASE work")

    def note(self, name: str, default: Any = None) -> Any:
        """A fact about the tenant that is no object: its id, a counter, a prefix's owner."""
        rows = self._texts(f"note {name}", "SELECT value FROM notes WHERE name = ?", name)
        return loads(rows[0][0]) if rows else default

    def set_note(self, name: str, value: Any) -> None:
        self.sql.execute("REPLACE INTO notes VALUES (?, ?)", (name, dumps(value)))
        self._answers.pop(f"note {name}", None)

    @cached_property
    def tenant_id(self) -> str:
        return str(self.note("tenant"))

    def count_up(self, counter: str) -> int:
        value: int = self.note(f"counter:{counter}", 0) + 1
        self.set_note(f"counter:{counter}", value)
        return value

    def new_number(self, table: Table, field: str, prefix: str, counter: str) -> str:
        """The counter's next number that no object has in `field`."""
        while True:
            number = f"{prefix}{self.count_up(counter):08}"
            if not self.has(table, field, number):
                return number

    def new_id(self) -> str:
        return derived_id(self.tenant_id, self.count_up("id"))

    def add(self, table: Table, document: Document) -> None:
        cursor = self.sql.execute(
            "INSERT INTO objects (type, id, created, body) VALUES (?, ?, ?, ?)",
            (table.name, document["id"], self.now, dumps(document)),
        )
        self._index(table, cursor.lastrowid, document)

    def update(self, table: Table, document: Document) -> None:
        seq = self._unindex(table, document)
        self.sql.execute("UPDATE objects SET body = ? WHERE seq = ?", (dumps(document), seq))
        self._index(table, seq, document)

    def remove(self, table: Table, document: Document) -> None:
        self.sql.execute("DELETE FROM objects WHERE seq = ?", (self._unindex(table, document),))

    def get(self, table: Table, key: str, *other_keys: str) -> Document | None:
        """The object whose id is `key`, or else the oldest with it in one of `other_keys`."""
        query = "SELECT body FROM objects WHERE type = ? AND id = ? AND created <= ?"
        if found := self._documents(table, query, key, self.horizon):
            return found[0]
        return next((each for field in other_keys for each in self.find(table, field, key)), None)

    def find(
        self,
        table: Table,
        field: str,
        value: str,
        *,
        offset: int = 0,
        limit: int = -1,
        any_case: bool = False,
    ) -> list[Document]:
        """Objects whose `field` is exactly `value`, oldest first."""
        query = (
            "SELECT body FROM objects WHERE seq IN ("
            " SELECT seq FROM keys k INDEXED BY keys_by_value CROSS JOIN objects USING (seq)"
            " WHERE k.type = ? AND field = ? AND value = ? AND created <= ?"
            " ORDER BY seq LIMIT ? OFFSET ?) ORDER BY seq"
        )
        found = self._documents(
            table, query, field.lower(), value.lower(), self.horizon, limit, offset
        )
        # Keys are kept in lower case for Object Query, which ignores case.
        return [document for document in found if any_case or document[field] == value]

    def has(self, table: Table, field: str, value: str) -> bool:
        """Whether any object has this value, in any letter case, however new it is."""
        row = self.sql.execute(
            "SELECT 1 FROM keys WHERE type = ? AND field = ? AND value = ? LIMIT 1",
            (table.name, field.lower(), value.lower()),
        ).fetchone()
        return row is not None

    def scan(self, table: Table, *, offset: int = 0, limit: int = -1) -> list[Document]:
        """Objects oldest first. The rows before `offset` are skipped in the index alone."""
        query = (
            "SELECT body FROM objects INDEXED BY objects_in_order"
            " WHERE type = ? AND created <= ? ORDER BY seq LIMIT ? OFFSET ?"
        )
        return self._documents(table, query, self.horizon, limit, offset)

    def _documents(self, table: Table, query: str, *values: object) -> list[Document]:
        return [loads(body) for (body,) in self._texts(table.name, query, table.name, *values)]

    def _texts(self, topic: str, query: str, *values: object) -> list[tuple[str]]:
        answers = self._answers.setdefault(topic, {})
        if (rows := answers.get((query, values))) is None:
            rows = answers[query, values] = self.sql.execute(query, values).fetchall()
        return rows

    def _index(self, table: Table, seq: int | None, document: Document) -> None:
        self._answers.pop(table.name, None)
        self.sql.executemany(
            "INSERT INTO keys VALUES (?, ?, ?, ?, ?)",
            [
                (seq, field.lower(), table.name, str(value).lower(), document["id"])
                for field in filter(table.is_key, document)
                if (value := document[field]) is not None
            ],
        )

    def _unindex(self, table: Table, document: Document) -> int:
        self._answers.pop(table.name, None)
        seq: int = self.sql.execute(
            "SELECT seq FROM objects WHERE type = ? AND id = ?", (table.name, document["id"])
        ).fetchone()[0]
        self.sql.execute("DELETE FROM keys WHERE seq = ?", (seq,))
        return seq
