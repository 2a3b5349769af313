"""What a plan says of a write: what it holds, what it takes for granted, and what it sets off."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from zconf._core.secrets import leaves
from zconf._core.text import counted, listed, quoted, shortened
from zconf._core.tree import dotted
from zconf._kinds.contract.changes import Change, Preview
from zconf._kinds.contract.compare import declared_differences
from zconf._kinds.contract.contents import Content
from zconf._kinds.contract.fields import as_text
from zconf._kinds.contract.objects import Scene, Value
from zconf._zuora.paging import Row

_WIDEST, _MOST_LINES = 200, 20
_NEEDS = {
    r"\b\w{1,100}__c\b|\bdefault__\w+": "The tenant must have the custom fields and objects {}.",
    r"\bRB-\w+": "The tenant must have reusable blocks under the same numbers: {}.",
}


def text_of(value: Any) -> str:
    return value.data.decode(errors="replace") if isinstance(value, Content) else str(value)


def edited_lines(change: Change) -> Iterator[tuple[str, str]]:
    """Of a body, whose difference shows only a digest."""
    from difflib import unified_diff

    for _, held, declared in change.diff:
        if isinstance(held, Content):
            lines = unified_diff(text_of(held).splitlines(), text_of(declared).splitlines(), n=0)
            edited = [line for line in list(lines)[2:] if not line.startswith("@@")]
            yield from (("", shortened(line, _WIDEST)) for line in edited[:_MOST_LINES])
            if len(edited) > _MOST_LINES:
                yield "", f"and {counted(len(edited) - _MOST_LINES, 'more line')}"


def described(value: Value) -> Iterator[tuple[str, str]]:
    for path, _, each in declared_differences({}, value):
        text = ", ".join(each) if isinstance(each, list) else as_text(each)
        text = " ".join((text_of(each) if isinstance(each, Content) else text).split())
        if path != ("name",):
            yield dotted(path), shortened(text, _WIDEST)


def needs(change: Change) -> Iterator[str]:
    """Zuora takes a merge field or a condition that names nothing, and then sends wrongly."""
    written = [each.declared for each in change.diff] if change.live else change.declaration.value
    text = " ".join(text_of(each) for _, each in leaves(written))
    for pattern, note in _NEEDS.items():
        if names := sorted(set(re.findall(pattern, text))):
            yield note.format(listed(names))


def starts_to_send(
    preview: Preview, users: Sequence[Row], scene: Scene, where: str, *, is_wider: bool
) -> Preview:
    """For an update of an event or a template, given the definitions that send with it."""
    declared = scene.declared.get("notificationDefinitions", {}).values()
    written = (each.value for each in declared if each.ref in scene.to_write)
    stopping = [each["name"] for each in written if each.get("active") is False]
    names = [row.get("name") for row in users if row.get("active")]
    # Of several with one name, the plan may switch off only some.
    names = [name for name in names if names.count(name) > stopping.count(name)]
    if not names:
        return preview
    through = listed(sorted(set(map(quoted, names))))
    if is_wider:
        return preview._replace(contacts=f"{where or 'at the next event'}, through {through}")
    note = f"This changes what is sent, or when, through {through}."
    return preview._replace(notes=[*preview.notes, note])
