"""`KIND[/NAME]` and `KIND/NAME/FIELD`, in which `*` stands for any text, slashes included."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from fnmatch import translate
from functools import cache
from typing import NamedTuple

from zconf._core.diagnostics import Diagnostic, Place, error, warning
from zconf._core.text import closest, quoted, suggestion, trimmed
from zconf._core.tree import Step, dotted
from zconf._kinds.contract.capabilities import Portable
from zconf._kinds.contract.fields import fields_of
from zconf._kinds.contract.nesting import Nested, lineage_of
from zconf._kinds.contract.objects import Declaration
from zconf._kinds.contract.references import Ref, Shape
from zconf._kinds.registry import KEYS, kind_named

ANY = "*"


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(translate(re.sub(r"[\[?]", r"[\g<0>]", pattern)))


def fits(text: str, pattern: str) -> bool:
    return bool(_compiled(pattern).match(text)) if ANY in pattern else text == pattern


def fits_field(path: Sequence[Step], pattern: str) -> bool:
    """A field covers all that is beneath it."""
    return any(fits(dotted(path[: end + 1]), pattern) for end in range(len(path)))


class Pattern(NamedTuple):
    label: str  # the flag or key that gave it
    text: str
    kind: str
    keys: frozenset[str]  # the kinds that `kind` fits
    name: str | None = None
    field: str = ANY
    place: Place | None = None
    literal_in: frozenset[str] = frozenset()  # kinds with an object of this very name
    heirs: frozenset[Ref] = frozenset()  # what it covers under a former name

    def __str__(self) -> str:
        return f"{self.label} {quoted(self.text)}"

    def among(self, known: Container[Ref]) -> "Pattern":
        """A name that exists as typed means itself, though it may hold a `*`."""
        found = (key for key in self.keys if Ref(key, self.name or "") in known)
        return self._replace(literal_in=frozenset(found))

    def following(self, renames: Mapping[Ref, Declaration]) -> "Pattern":
        heirs = (new.ref for old, new in renames.items() if self.covers(old))
        return self._replace(heirs=frozenset(heirs))

    @property
    def is_one_name(self) -> bool:
        return self.name is not None and (ANY not in self.name or bool(self.literal_in))

    def has_all_of(self, key: str) -> bool:
        return key in self.keys and self.name in (None, ANY) and key not in self.literal_in

    def covers(self, ref: Ref) -> bool:
        """It, or an object that it is nested in."""
        if self.is_for(ref):
            return True
        if ref.kind not in self.keys or not isinstance(kind := kind_named(ref.kind), Nested):
            return False
        names = lineage_of(kind.level_of(ref.name).unqualified(ref.name))
        return any(self.is_for(Ref(ref.kind, name)) for name in names)

    def is_for(self, ref: Ref) -> bool:
        if ref in self.heirs:
            return True
        if ref.kind not in self.keys or self.name is None:
            return ref.kind in self.keys
        return ref.name == self.name if ref.kind in self.literal_in else fits(ref.name, self.name)

    def error(self, cause: str, hint: str) -> Diagnostic:
        return error(f"{self.label}: {cause}.", hint, self.place)

    def warning(self, cause: str, hint: str) -> Diagnostic:
        return warning(f"{self.label}: {cause}.", hint, self.place)


def object_pattern(
    label: str, text: str, found: list[Diagnostic], place: Place | None = None
) -> Pattern:
    """One with a mistake, which goes into `found`, covers nothing."""
    kind, slash, name = text.partition("/")
    keys = frozenset(key for key in KEYS if fits(key, kind))
    pattern = Pattern(label, text, kind, keys, name if slash else None, place=place)
    if not kind or (slash and not trimmed(name)):
        hint = "Is a variable unset? Write KIND/NAME for one object, or KIND for all of them."
        found.append(error(f"{pattern} has an empty {'name' if kind else 'kind'}.", hint, place))
        return pattern._replace(keys=frozenset())
    if not keys:
        hint = suggestion(kind, KEYS, "`zconf schema` lists the kinds.")
        found.append(pattern.error(f"there is no kind {quoted(kind)}", hint))
    return pattern


def field_pattern(label: str, text: str, found: list[Diagnostic], place: Place) -> Pattern:
    pattern = object_pattern(label, text, found, place)
    if not pattern.keys:
        return pattern
    name, slash, field = (pattern.name or "").rpartition("/")
    kinds = [kind_named(key) for key in sorted(pattern.keys)]
    settings = [kind for kind in kinds if isinstance(kind, Portable)]
    reached = [kind for kind in settings if slash or not kind.identity]
    if not settings:
        cause = f"{pattern.kind} are never compared or promoted"
        found.append(pattern.error(cause, "Remove this entry."))
    elif not (field and reached) or (slash and not name):
        shape = "KIND/NAME/FIELD" if settings[0].identity else "KIND/FIELD"
        hint = f"Write {shape}, with * for any."
        found.append(pattern.error(f"{quoted(text)} does not name a field of an object", hint))
    else:
        keys = frozenset(kind.key for kind in reached)
        pattern = pattern._replace(keys=keys, name=name or None, field=field)
        found.extend(_field_mistakes(pattern, reached))
        return pattern
    return pattern._replace(keys=frozenset())


def _is_open(model: Shape) -> bool:
    """It takes fields that only a tenant can list."""
    return model.model_config.get("extra") == "allow"


def _paths(model: Shape) -> Iterator[str]:
    for name, facts in fields_of(model).items():
        yield name
        if facts.model and not any(getattr(x, "__origin__", None) is list for x in facts.notes):
            yield from (f"{name}.{inner}" for inner in _paths(facts.model))
        if any(getattr(x, "__origin__", None) is dict for x in facts.notes):
            yield f"{name}.{ANY}"


def known_fields(kind: Portable) -> list[str]:
    """As dotted paths. A list is one value, and `*` stands for a mapping's free keys."""
    listed = kind.json_schema().get("properties", ()) if _is_open(kind.model) else ()
    models = [each.model for each in kind.levels] if isinstance(kind, Nested) else [kind.model]
    return [*(path for model in models for path in _paths(model)), *listed]


def is_known_field(pattern: Pattern) -> bool:
    kinds = (kind for kind in map(kind_named, pattern.keys) if isinstance(kind, Portable))
    paths = (path for kind in kinds for path in known_fields(kind))
    return any(fits(path, pattern.field) or fits(pattern.field, path) for path in paths)


def _field_mistakes(pattern: Pattern, kinds: Sequence[Portable]) -> Iterator[Diagnostic]:
    if is_known_field(pattern):
        return
    field, known = pattern.field, [path for kind in kinds for path in known_fields(kind)]
    is_slip = ANY not in field and closest(field, known)
    if is_slip or not any(_is_open(kind.model) for kind in kinds):
        hint = suggestion(field, known, "`zconf schema` lists the fields." * (len(known) > 16))
        yield pattern.error(f"{pattern.kind} have no field {quoted(field)}", hint)
    else:
        cause = f"zconf does not know the field {quoted(field)} of {pattern.kind}"
        yield pattern.warning(cause, "`diff` and `promote` check it against the tenants.")
