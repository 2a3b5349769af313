"""Putting a file's content in place of the path that a declaration gives."""

from collections.abc import Sequence
from pathlib import Path

from zconf._config.discovery import is_declaration_file
from zconf._config.named_files import NamedFiles
from zconf._config.reading.variables import Unresolved
from zconf._core.diagnostics import Diagnostic, ZconfError, diagnostics_of, refusal
from zconf._core.text import quoted
from zconf._core.tree import Map, Origin
from zconf._kinds.contract.capabilities import Declarable
from zconf._kinds.contract.contents import FILE, Content, InFile, file_fields


class Loaded(Content):
    path: Path


def load_contents(
    kind: Declarable,
    origin: Origin,
    files: NamedFiles,
    layers: Sequence[Path],
    found: list[Diagnostic],
) -> Origin:
    """A copy, since environments share what is parsed."""
    fields = file_fields(kind.model)
    if not (fields and isinstance(origin.node, Map)):
        return origin
    loaded = Map()
    loaded.update(origin.node)
    loaded.marks = origin.node.marks
    for field in filter(loaded.__contains__, fields):
        try:
            loaded[field] = _content(origin.nearest([field]), fields[field], files, layers)
        except ZconfError as problem:
            found.extend(diagnostics_of(problem))
            loaded[field] = Unresolved()
    return Origin(loaded, origin.mark)


def _content(given: Origin, how: InFile, files: NamedFiles, layers: Sequence[Path]) -> object:
    """What is neither content nor a path stays, for the model to judge."""
    is_named = how.is_text and isinstance(given.node, Map) and list(given.node) == [FILE]
    name = given.nearest([FILE]) if is_named else given
    if isinstance(name.node, Unresolved):
        return name.node
    if not (name.node and isinstance(name.node, str)):
        return given.node
    if how.is_text and not is_named:
        return how.received(name.node)
    path, data = files.read(name)
    if any(is_declaration_file(path, layer) for layer in layers):
        message = f"{quoted(name.node)} has an ending that zconf reads as declarations."
        raise refusal(message, "Rename it: Zuora does not look at the ending.", name.at())
    content = Loaded(how.unmarked(data), path.name)
    content.path = path
    return content
