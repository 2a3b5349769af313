"""Which kinds an export, a comparison or a promotion reads."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

from zconf._config.environment import Environment
from zconf._config.patterns import ANY
from zconf._core.diagnostics import Diagnostic, error, only_warnings
from zconf._engine.planning.selection import Selection
from zconf._engine.promotion.skips import Skip
from zconf._kinds.contract.capabilities import Portable
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import CORE, DEFAULTS, KEYS, kind_named


def portable_kind(key: str) -> Portable:
    """Of a key that a `Coverage` has."""
    return cast(Portable, kind_named(key))


@dataclass(frozen=True)
class Coverage:
    selection: Selection
    keys: list[str]
    declared: Mapping[str, Collection[str]]  # the keys in the files, by environment
    is_sweep: bool  # it takes whatever there is, so one object's trouble does not stop the rest

    def only_sweeps(self, key: str) -> bool:
        """Then only an environment's own files ask for it: `export --all` declares every kind."""
        is_swept = self.is_sweep and portable_kind(key).is_in_all
        return is_swept and key not in CORE and key not in self.selection.kinds

    def is_wanted(self, key: str, environment: str) -> bool:
        """Declared or picked, as opposed to swept up by `--all`, a `*` or the default."""
        asking = [environment] if self.only_sweeps(key) else self.declared
        return key in self.selection.kinds or any(key in self.declared[x] for x in asking)

    def is_extra(self, key: str, environment: str) -> bool:
        """Only swept up, and beyond the core. Its trouble is named, but fails no pipeline."""
        return not (key in CORE or self.is_wanted(key, environment))

    def is_missed(self, skipped: Iterable[Skip]) -> bool:
        """Whether these skips stand in the way of a match."""
        return not all(self.is_extra(each.kind, each.environment) for each in skipped)


def coverage_of(
    selection: Selection,
    environments: Sequence[Environment],
    declared: Sequence[Collection[str]],
    *,
    is_all: bool,
) -> Coverage:
    """`declared` has the keys in the files of each environment."""
    picked = selection.kinds
    selection = replace(selection, ignore=tuple(x for each in environments for x in each.ignore))
    only_warnings(_out_of_reach(selection, picked))

    def is_covered(key: str) -> bool:
        is_asked = bool(selection.only) or key in DEFAULTS or any(key in own for own in declared)
        if not (is_asked or is_all):  # and so it is not imported
            return False
        kind = kind_named(key)
        if not isinstance(kind, Portable):
            return False
        if kind.is_local and len(environments) > 1:
            return key in picked
        return is_asked or kind.is_in_all

    keys = [key for key in KEYS if selection.reaches(key) and is_covered(key)]
    is_sweep = any(ANY in each.kind for each in selection.only) if selection.only else is_all
    by_name: dict[str, set[str]] = {}
    for environment, own in zip(environments, declared, strict=True):
        by_name.setdefault(environment.name, set()).update(own)
    return Coverage(selection, keys, by_name, is_sweep)


def _out_of_reach(selection: Selection, picked: Collection[str]) -> Iterator[Diagnostic]:
    for pattern in selection.only:
        if not any(isinstance(kind_named(key), Portable) for key in pattern.keys):
            cause = "are billing documents, which are never exported, compared or promoted"
            yield pattern.error(f"{pattern.kind} {cause}", "Name a kind of setting.")
        for ignored in selection.ignore if pattern.kind in picked else ():
            is_named = pattern.is_one_name and ignored.covers(Ref(pattern.kind, str(pattern.name)))
            if is_named or (ignored.name is None and ignored.has_all_of(pattern.kind)):
                message = f"{pattern} asks for what {ignored} leaves out."
                yield error(message, "Remove one or the other.", ignored.place)
