"""Documents whose key or number has changed in the files, which do not say so."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import partial
from itertools import islice

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import folded, quoted
from zconf._kinds.contract.objects import (
    DISTINCT_FROM,
    RENAMED_FROM,
    Declaration,
    Scene,
    as_line,
)
from zconf._kinds.documents.described import Described
from zconf._kinds.documents.live import Document

_MOST_NAMED = 20
_ANY, _SPELT, _MISSPELT = object(), object(), object()


def choices(declaration: Declaration, names: Sequence[str]) -> str:
    """The two ways out, for look-alikes with these keys or numbers."""
    renamed = as_line(RENAMED_FROM, [*declaration.renamed_from, names[0]])
    return f"If it is that one, add {renamed}.{if_new(declaration, names)}"


def if_new(declaration: Declaration, names: Sequence[str]) -> str:
    distinct = as_line(DISTINCT_FROM, [*declaration.distinct_from, *names])
    return f" If it really is new, add {distinct}."


class _Orphans:
    """Documents under keys that no file declares. What is not known of one matches anything."""

    def __init__(self, kind: Described, scene: Scene) -> None:
        self._index: dict[tuple[object, ...], list[tuple[str, Document]]] = {}
        found = kind.found(scene)
        # A file may declare, for another document, a number that Zuora has given to a key.
        taken = (x for x, by in found.only_numbered if not _is_like(x, kind.as_planned(by, scene)))
        for live in (*found.unclaimed, *taken):
            if keys := kind.spelling.keys_in(live.row, scene.key_field):
                totals = _known_totals(live) or {None}
                # The keyField may have held other data, such as another document's number.
                entry = (live.number if keys[-1] in scene.declared[kind.key] else keys[-1], live)
                looks = [(date, total) for date in (live.date, _ANY) for total in (*totals, _ANY)]
                plain, slips = _spellings(entry[0])
                for look in (*looks, (_SPELT, plain), *((_MISSPELT, x) for x in slips)):
                    self._index.setdefault((live.account_id, *look), []).append(entry)

    def __bool__(self) -> bool:
        return bool(self._index)

    def like(
        self, declaration: Declaration, account: str | None, *looks: tuple[object, object]
    ) -> dict[str, Document]:
        """By key, those with one of these looks: a date and a total, or a spelling."""
        found = (each for look in looks for each in self._index.get((account, *look), ()))
        others = ((key, live) for key, live in found if key not in declaration.distinct_from)
        return dict(islice(others, _MOST_NAMED))


def _known_totals(live: Document) -> set[Decimal | None]:
    """A schedule's can read 0, which says nothing."""
    return set(live.totals) if any(live.totals) else set()


def _is_like(live: Document, planned: Document) -> bool:
    totals = _known_totals(live)
    has_total = not totals or planned.balance in (None, *totals)
    return planned.account_id == live.account_id and planned.date in (None, live.date) and has_total


def _spellings(key: str) -> tuple[str, set[str]]:
    """Without its punctuation; and that with two letters swapped, or one left out.

    Digits, short words and last letters tell a series apart, so those never count as slips.
    """
    words = [f"<{x}>" if x.isdigit() else x for x in re.findall(r"\d+|[^\W\d_]+", folded(key))]
    slips = set()
    for place, word in enumerate(words):
        before, after = "".join(words[:place]), "".join(words[place + 1 :])
        for at in range(len(word) - 1) if len(word) > 3 and word.isalpha() else ():
            head, tail = before + word[:at] + word[at + 1], word[at + 2 :] + after
            slips |= {head + tail, head + word[at] + tail}
    return "".join(words) or key, slips


def unsaid_renames(
    kind: Described, creates: Sequence[Declaration], scene: Scene
) -> Iterator[Diagnostic]:
    orphans, unlike = _Orphans(kind, scene), []
    for declaration in creates if orphans else ():
        planned = kind.as_planned(declaration, scene)
        date, total = planned.date or _ANY, _ANY if planned.balance is None else planned.balance
        like = partial(orphans.like, declaration, planned.account_id)
        # An edit that was left as drift must not hide it.
        near = (x for x in ((date, _ANY), (_ANY, total)) if x != (_ANY, _ANY))
        plain, slips = _spellings(declaration.name)
        if alike := like((date, total), (date, None)):
            yield _finding(kind, declaration, alike, "the date and total", is_grave=True)
        elif alike := like((_MISSPELT, plain), *((_SPELT, x) for x in (plain, *sorted(slips)))):
            yield _finding(kind, declaration, alike, "almost the name", is_grave=True)
        elif alike := like(*near):
            yield _finding(kind, declaration, alike, "the date or total", is_grave=False)
        elif alike := like((_ANY, _ANY)):
            unlike.append((declaration, alike))
    # Once for them all: a team that archives its old files meets this in every plan.
    for declaration, alike in unlike[:1]:
        (key, live), *_ = alike.items()
        more = f" The same goes for {len(unlike) - 1:,} more." * (len(unlike) > 1)
        yield declaration.warning(
            _name_field(kind, declaration),
            f"The {declaration} would be created on an account that has {live.number} under "
            f"{quoted(key)}, which no file declares.{more}",
            choices(declaration, list(alike)),
        )


def _name_field(kind: Described, declaration: Declaration) -> tuple[str]:
    return ("key" if "key" in declaration.value else kind.spelling.number,)


def _finding(
    kind: Described,
    declaration: Declaration,
    alike: Mapping[str, Document],
    shared: str,
    *,
    is_grave: bool,
) -> Diagnostic:
    (key, live), *_ = alike.items()
    cancelled = "cancelled " * (live.status == "Canceled")
    return (declaration.error if is_grave else declaration.warning)(
        _name_field(kind, declaration),
        f"The account's {cancelled}{live.number} has {shared} of the {declaration}, under "
        f"{quoted(key)}, which no file declares.",
        choices(declaration, list(alike)),
    )
