"""`--only KIND[/NAME]`."""

from collections.abc import Iterable
from dataclasses import dataclass

from zconf._core.diagnostics import error, only_warnings
from zconf._core.text import quoted, suggestion
from zconf._kinds.contract.objects import Declaration, Declared
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import KEYS


@dataclass(frozen=True)
class Selection:
    whole_kinds: frozenset[str] = frozenset()
    names: frozenset[Ref] = frozenset()
    is_everything: bool = True

    @classmethod
    def parse(cls, only: Iterable[str]) -> "Selection":
        parts = [each.partition("/") for each in only]
        only_warnings(
            error(
                f"--only {quoted(key + slash + name)} has an empty {'name' if key else 'kind'}.",
                "Is a variable unset? Write KIND/NAME for one object, or KIND for all of them.",
            )
            for key, slash, name in parts
            if not key or (slash and not name.strip())
        )
        only_warnings(
            error(f"--only: there is no kind {quoted(key)}.", suggestion(key, KEYS))
            for key, _, _ in parts
            if key not in KEYS
        )
        return cls(
            frozenset(key for key, _, name in parts if not name),
            frozenset(Ref(key, name) for key, _, name in parts if name),
            is_everything=not parts,
        )

    def among(self, declared: Declared) -> "Selection":
        names = frozenset(ref for ref in self.names if ref.name in declared.get(ref.kind, ()))
        return Selection(self.whole_kinds.intersection(declared), names, self.is_everything)

    @property
    def kinds(self) -> frozenset[str]:
        return self.whole_kinds | {ref.kind for ref in self.names}

    def has_all_of(self, key: str) -> bool:
        return self.is_everything or key in self.whole_kinds

    def __contains__(self, ref: Ref) -> bool:
        return self.has_all_of(ref.kind) or ref in self.names

    def require_among(self, refs: Iterable[Ref], where: str) -> None:
        """A name that matches nothing is a typing mistake, not an empty plan."""
        known = set(refs) if self.names else set()
        only_warnings(
            error(
                f"--only: there is no {quoted(name)} among the {key} {where}.",
                suggestion(name, (ref.name for ref in known if ref.kind == key), "Check the name."),
            )
            for key, name in sorted(self.names - known)
        )

    def pick(self, declared: Declared) -> list[Declaration]:
        everything = [each for by_name in declared.values() for each in by_name.values()]
        self.require_among((each.ref for each in everything), "in the files")
        return [each for each in everything if each.ref in self]
