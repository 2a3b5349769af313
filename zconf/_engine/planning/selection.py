"""The objects that a command covers: `--only`, less `--exclude` and `ignore`."""

import re
import shlex
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from zconf._config.patterns import ANY, Pattern, object_pattern
from zconf._core.diagnostics import Diagnostic, only_warnings
from zconf._core.text import closest, quoted, suggestion
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.contract.references import Ref


@dataclass(frozen=True, eq=False, repr=False)
class Selection:
    only: tuple[Pattern, ...] = ()
    exclude: tuple[Pattern, ...] = ()
    ignore: tuple[Pattern, ...] = ()
    is_settled: bool = False  # its names have been looked up
    warnings: tuple[Diagnostic, ...] = ()  # from that

    @classmethod
    def parse(cls, only: Iterable[str] = (), exclude: Iterable[str] = ()) -> "Selection":
        found: list[Diagnostic] = []
        picked = tuple(object_pattern("--only", text, found) for text in only)
        left_out = tuple(object_pattern("--exclude", text, found) for text in exclude)
        only_warnings(found)
        return cls(picked, left_out)

    @property
    def kinds(self) -> frozenset[str]:
        """Those that `--only` spells out."""
        return frozenset(x.kind for x in self.only if ANY not in x.kind and self.reaches(x.kind))

    def reaches(self, key: str) -> bool:
        """Whether any object of this kind can be among them."""
        is_picked = not self.only or any(key in each.keys for each in self.only)
        left_out = (x for x in (*self.exclude, *self.ignore) if self.is_settled or x.name is None)
        return is_picked and not any(each.has_all_of(key) for each in left_out)

    def has_all_of(self, key: str) -> bool:
        """Apart from single objects that are left out."""
        return self.reaches(key) and (not self.only or any(x.has_all_of(key) for x in self.only))

    def __contains__(self, ref: Ref) -> bool:
        return self._is_picked(ref) and not (self.ignore and _covered(ref, self.ignore))

    def ignores(self, ref: Ref) -> bool:
        return self._is_picked(ref) and _covered(ref, self.ignore)

    def names(self, ref: Ref) -> bool:
        """Whether `--only` asks for this very object."""
        return ref in self and any(each.is_one_name and each.is_for(ref) for each in self.only)

    def holding_back(self, ref: Ref) -> Pattern | None:
        return next((each for each in (*self.exclude, *self.ignore) if each.covers(ref)), None)

    def how_to_select(self, ref: Ref) -> str:
        """Empty if it is selected."""
        is_unpicked = self.only and not _covered(ref, self.only)
        steps = [f"Add {ref.kind} to --only."] if is_unpicked else []
        if pattern := self.holding_back(ref):
            steps.append(f"{pattern} holds it back: remove or narrow that.")
        return " ".join(steps)

    def _is_picked(self, ref: Ref) -> bool:
        if self.only and not _covered(ref, self.only):
            return False
        return not (self.exclude and _covered(ref, self.exclude))

    def following(self, renames: Mapping[Ref, Declaration]) -> "Selection":
        """An old name stands for the new one. A pattern does not: a rename can be a way out."""
        only, exclude = (
            tuple(each.following(renames) if each.is_one_name else each for each in group)
            for group in (self.only, self.exclude)
        )
        return replace(self, only=only, exclude=exclude)

    def settled(self, refs: Iterable[Ref], keys: Collection[str], where: str) -> "Selection":
        """Among the objects that there are of these kinds. Raises for a name that leads nowhere."""
        groups = (self.only, self.exclude, self.ignore)
        known = set(refs) if any(groups) else set()
        only, exclude, ignore = (tuple(each.among(known) for each in group) for group in groups)
        result = Selection(only, exclude, ignore, is_settled=True)
        return replace(result, warnings=tuple(only_warnings(result._misses(known, keys, where))))

    def _misses(self, known: set[Ref], keys: Collection[str], where: str) -> Iterator[Diagnostic]:
        """A name that matches nothing is a typing mistake: too little is done, or too much."""
        read = (each for each in self.exclude if not each.keys.isdisjoint(keys))
        for pattern in (*self.only, *read):
            if pattern.name not in (None, ANY) and not any(map(pattern.covers, known)):
                name, names = str(pattern.name), [x.name for x in known if x.kind in pattern.keys]
                among = "objects" if ANY in pattern.kind else pattern.kind
                cause = f"there is no {quoted(name)} among the {among} {where}"
                hint = suggestion(name, names, "Check the name.")
                # What a pipeline excludes may have gone since.
                is_error = pattern in self.only or (pattern.is_one_name and _is_slip(name, names))
                yield (pattern.error if is_error else pattern.warning)(cause, hint)
        for pattern in self.only if self.exclude else ():
            picked = [ref for ref in known if pattern.covers(ref)]
            if picked and not any(map(self._is_picked, picked)):
                cause = f"--exclude leaves out all that {quoted(pattern.text)} picks"
                yield pattern.warning(cause, "Remove one or the other.")
        is_alone = self.exclude and not self.only
        if is_alone and (known or not keys) and not any(map(self._is_picked, known)):
            cause = "it leaves out everything, so nothing is looked at"
            yield self.exclude[0].warning(cause, "Check the pattern. Is a variable unset?")


def only_flag(ref: Ref) -> str:
    """The one that picks this object, as a shell needs it. A page is named after its kind."""
    return f"--only {shlex.quote(ref.kind if ref.name == ref.kind else '/'.join(ref))}"


def _is_slip(name: str, names: Iterable[str]) -> bool:
    """Net 10 is no misspelling of Net 30."""
    digits = re.findall("[0-9]", name)
    return bool(closest(name, (each for each in names if re.findall("[0-9]", each) == digits)))


def _covered(ref: Ref, patterns: Iterable[Pattern]) -> bool:
    return any(each.covers(ref) for each in patterns)
