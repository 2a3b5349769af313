"""From YAML or JSON text to trees of untyped scalars.

The tree is built here from libyaml's events. Its own composer recurses, so that deep nesting
crashes the interpreter, and it would finish a huge file before any limit could stop it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import yaml
from yaml import events

from zconf._config.reading.budget import Budget, OverLimit
from zconf._config.reading.syntax import Loader, json_as_yaml, refuse_pasted, syntax_error
from zconf._config.reading.variables import fill_in
from zconf._core import limits
from zconf._core.diagnostics import Diagnostic, Place, Source, ZconfError, error, refusal
from zconf._core.text import composed, quoted
from zconf._core.tree import Map, Mark, Origin, Padded, Seq

_PLAIN_TAGS = {"!"} | {
    f"tag:yaml.org,2002:{name}"
    for name in ("str", "int", "float", "bool", "timestamp", "map", "seq", "merge")
}
CHARACTERS_PER_VALUE = 64  # long text counts as several values
_COLLECTION_COST = 2  # as does whatever takes more memory: a collection, an anchor, a document
_QUOTES = ('"', "'")
_NO_KEY: Any = object()


@dataclass(slots=True)
class _Open:
    """A mapping or list being filled, and the state of its parent."""

    parent: Any
    key: Any
    key_start: Any
    start: Any
    anchor: str | None
    values_before: int
    deepest_before: int


@dataclass(eq=False, repr=False)
class _Builder:
    source: Source
    variables: Mapping[str, str] | None
    budget: Budget
    found: list[Diagnostic]
    anchors: dict[str, tuple[Any, int, int]] = field(default_factory=dict)  # node, size, height

    def place(self, mark: Any) -> Place:
        return Place(self.source, mark.line + 1, mark.column + 1)

    def documents(self, next_event: Any) -> Seq:
        """One loop on local variables: this is the hottest code in a plan."""
        source, budget = self.source, self.budget
        documents = Seq()
        current: Any = documents
        key: Any = _NO_KEY
        key_start: Any = None
        stack: list[_Open] = []
        values, deepest = budget.values, 0
        value: Any
        scalar_event = events.ScalarEvent
        while event := next_event():
            kind = type(event)
            start = event.start_mark
            if kind is scalar_event:
                value = event.value.strip(" \t\n")
                if not value.isascii():
                    value = composed(value)
                if event.style in _QUOTES and len(value) != len(event.value):
                    value = Padded(value)
                    value.exact = composed(event.value)
                size = 1 + len(event.value) // CHARACTERS_PER_VALUE
                if event.tag:
                    self.check_tag(event)
                if key is not _NO_KEY or type(current) is Seq:
                    if value in ("null", "~") and not event.style and not event.tag:
                        value = None
                    elif "${" in value and self.variables is not None:
                        value, size = self.filled(value, values, start)
                values -= size
                if event.anchor:
                    self.anchors[event.anchor] = (value, size, 0)
                    values -= _COLLECTION_COST
            elif kind is events.MappingStartEvent or kind is events.SequenceStartEvent:
                if event.tag:
                    self.check_tag(event)
                stack.append(_Open(current, key, key_start, start, event.anchor, values, deepest))
                deepest = len(stack)
                if deepest > limits.NESTING_DEPTH:
                    raise self.too_deep(start)
                current, key = Map() if kind is events.MappingStartEvent else Seq(), _NO_KEY
                values -= _COLLECTION_COST
                continue
            elif kind is events.MappingEndEvent or kind is events.SequenceEndEvent:
                value, opened = current, stack.pop()
                if kind is events.MappingEndEvent and "<<" in value:
                    self.merge_keys(value)
                if opened.anchor:
                    size = opened.values_before - values
                    self.anchors[opened.anchor] = (value, size, deepest - len(stack))
                    values -= _COLLECTION_COST
                current, key, key_start = opened.parent, opened.key, opened.key_start
                start, deepest = opened.start, max(deepest, opened.deepest_before)
            elif kind is events.AliasEvent:
                value, size, height = self.aliased(event)
                values -= size
                deepest = max(deepest, len(stack) + height)
                if deepest > limits.NESTING_DEPTH:
                    raise self.too_deep(start)
            else:
                self.anchors.clear()  # a document starts or ends
                values -= _COLLECTION_COST
                continue

            if values < 0:
                raise self.too_many_values(start)
            if type(current) is Seq:
                current.append(value)
                current.marks.append((source, start.line, start.column, start.line, start.column))
                if len(stack) == 2:
                    self.count_object(start)
            elif key is _NO_KEY:
                key, key_start = value, start
                if not isinstance(key, str) or key in current:
                    self.report_key(current, key, start)
                    key = None
            else:
                if key is not None:
                    current[key] = value
                    mark = (source, key_start.line, key_start.column, start.line, start.column)
                    current.marks[key] = mark
                key = _NO_KEY
        budget.values = values
        return documents

    def filled(self, text: str, values_left: int, start: Any) -> tuple[str, int]:
        assert self.variables is not None
        longest = max(map(len, self.variables.values()), default=0)
        references = text.count("${")
        size = references + (len(text) + references * longest) // CHARACTERS_PER_VALUE
        if size > values_left:
            raise self.too_many_values(start)
        text = fill_in(text, self.variables, self.place(start), self.found)
        return text, references + len(text) // CHARACTERS_PER_VALUE

    def check_tag(self, event: Any) -> None:
        if event.tag not in _PLAIN_TAGS:
            hint = "Remove it, or put the value in quotes if it starts with a !."
            message = f"zconf does not know the YAML tag {quoted(event.tag)}."
            raise refusal(message, hint, self.place(event.start_mark))

    def aliased(self, event: Any) -> tuple[Any, int, int]:
        if event.anchor not in self.anchors:
            raise refusal(
                f"The alias *{event.anchor[:80]} has no complete anchor before it.",
                "Define the anchor earlier in the same document, or quote text that starts with *.",
                self.place(event.start_mark),
            )
        return self.anchors[event.anchor]

    def report_key(self, mapping: Map, key: Any, start: Any) -> None:
        if not isinstance(key, str):
            hint = "Put a value that starts with { or [ in quotes."
            raise refusal("A key must be plain text.", hint, self.place(start))
        message = f"The key {quoted(key)} appears twice; first on line {mapping.marks[key][1] + 1}."
        hint = "Keep one. If a new list entry starts here, put a dash before it."
        self.found.append(error(message, hint, self.place(start)))

    def merge_keys(self, mapping: Map) -> None:
        mark: Mark = mapping.marks.pop("<<")
        merged = mapping.pop("<<")
        for other in merged if isinstance(merged, Seq) else [merged]:
            if not isinstance(other, Map):
                place = Origin(merged, mark).at()
                raise refusal("<< can only merge mappings.", "Point it at one: <<: *name", place)
            for key in other:
                if key not in mapping:
                    mapping[key], mapping.marks[key] = other[key], other.marks[key]

    def count_object(self, start: Any) -> None:
        self.budget.objects -= 1
        if self.budget.objects < 0:
            message = (
                f"This environment declares more than the limit of {limits.OBJECTS:,} objects."
            )
            raise OverLimit(error(message, "Split it into several.", self.place(start)))

    def too_deep(self, start: Any) -> ZconfError:
        message = f"This is nested deeper than the limit of {limits.NESTING_DEPTH} levels."
        return refusal(message, "Check the brackets and the indentation.", self.place(start))

    def too_many_values(self, start: Any) -> ZconfError:
        message = (
            f"This environment holds more than the limit of {limits.VALUES:,} keys and values, "
            "with aliases and variables expanded."
        )
        hint = "Look for aliases of aliases, or split the environment."
        return OverLimit(error(message, hint, self.place(start)))


def parse(
    source: Source, variables: Mapping[str, str] | None, budget: Budget, found: list[Diagnostic]
) -> list[Origin]:
    """The file's documents, empty ones aside. With no `variables`, `${name}` stays as typed."""
    is_json = source.path.suffix.lower() == ".json"
    if is_json:
        refuse_pasted(source)
    loader = Loader(json_as_yaml(source.text) if is_json else source.text)
    builder = _Builder(source, variables, budget, found)
    try:
        documents = builder.documents(loader.get_event)
    except (yaml.YAMLError, UnicodeError) as problem:
        if isinstance(problem, yaml.MarkedYAMLError) and "nesting depth" in str(problem.problem):
            raise builder.too_deep(problem.problem_mark) from None  # libyaml looks ahead
        raise ZconfError(syntax_error(source, problem)) from None
    finally:
        loader.dispose()
    return [Origin(*each) for each in zip(documents, documents.marks, strict=True) if each[0]]
