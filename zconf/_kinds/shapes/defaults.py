"""Collections in which exactly one object is the default."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
from zconf._kinds.contract.changes import Change
from zconf._kinds.contract.objects import Declaration, LiveObject, Snapshot, Value

FLAG = "isDefault"


@dataclass(frozen=True)
class Defaults:
    per: str | None = None  # each value of this field has a default of its own
    flag: str = FLAG

    def _group(self, value: Value) -> Any:
        return value.get(self.per or "")

    def check(self, declarations: Iterable[Declaration]) -> Iterator[Diagnostic]:
        holders: dict[Any, Declaration] = {}
        for declaration in declarations:
            if not declaration.value.get(self.flag):
                continue
            first = holders.setdefault(self._group(declaration.value), declaration)
            if first is not declaration:
                yield declaration.error(
                    (self.flag,),
                    f"The {declaration} and {quoted(first.name)} ({first.place}) are both "
                    "declared the default.",
                    f"Only one can be. Set {self.flag}: false on the other.",
                )

    def has_successor(self, live: LiveObject, declarations: Iterable[Declaration]) -> bool:
        return any(
            each.name != live.name
            and each.value.get(self.flag)
            and self._group(each.value) == self._group(live.value)
            for each in declarations
        )

    def review(self, change: Change) -> Iterator[Diagnostic]:
        declaration = change.declaration
        result = (change.live.value if change.live else {}) | declaration.value
        if any(each.path == (self.flag,) and not each.declared for each in change.diff):
            yield declaration.error(
                (self.flag,),
                f"The {declaration} is the tenant's default, and no other is declared to be.",
                f"Set {self.flag}: true on the one that takes over.",
            )
        elif result.get(self.flag) and result.get("isActive") is False:
            yield declaration.error(
                ("isActive",),
                f"The {declaration} would be the default and inactive.",
                f"Keep it active, or give it {self.flag}: false and another {self.flag}: true.",
            )

    def displaced(self, change: Change, snapshot: Snapshot) -> LiveObject | None:
        """The default that this change would replace."""
        value = change.declaration.value
        if not (change.is_write and value.get(self.flag)):
            return None
        holders = (each for each in snapshot.objects if each.value.get(self.flag))
        holder = next((x for x in holders if self._group(x.value) == self._group(value)), None)
        return None if holder is change.live else holder
