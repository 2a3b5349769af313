"""Documents whose key or number has changed in the files, which do not say so."""

from collections.abc import Iterator, Sequence
from itertools import islice

from zconf._core.diagnostics import Diagnostic
from zconf._core.text import quoted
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
_ANY = object()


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
        for live in kind.found(scene).unclaimed:
            if keys := kind.spelling.keys_in(live.row, scene.key_field):
                totals = set(live.totals) if any(live.totals) else {None}  # a schedule's can read 0
                # The keyField may have held other data, such as another document's number.
                entry = (live.number if keys[-1] in scene.declared[kind.key] else keys[-1], live)
                for date in (live.date, _ANY):
                    for total in (*totals, _ANY):
                        self._index.setdefault((live.account_id, date, total), []).append(entry)

    def like(
        self, declaration: Declaration, account: str | None, *looks: tuple[object, object]
    ) -> dict[str, Document]:
        """By key, those with one of these pairs of date and total."""
        found = (each for look in looks for each in self._index.get((account, *look), ()))
        others = ((key, live) for key, live in found if key not in declaration.distinct_from)
        return dict(islice(others, _MOST_NAMED))


def unsaid_renames(
    kind: Described, creates: Sequence[Declaration], scene: Scene
) -> Iterator[Diagnostic]:
    orphans = _Orphans(kind, scene)
    for declaration in creates if kind.found(scene).unclaimed else ():
        planned = kind.as_planned(declaration, scene)
        date, total = planned.date or _ANY, _ANY if planned.balance is None else planned.balance
        same = orphans.like(declaration, planned.account_id, (date, total), (date, None))
        # An edit that was left as drift must not hide it altogether.
        near = ((date, _ANY), (_ANY, total))
        alike = same or orphans.like(
            declaration, planned.account_id, *(x for x in near if x != (_ANY, _ANY))
        )
        for key, live in islice(alike.items(), 1):
            cancelled = "cancelled " * (live.status == "Canceled")
            yield (declaration.error if same else declaration.warning)(
                ("key" if "key" in declaration.value else kind.spelling.number,),
                f"The account's {cancelled}{live.number} has the date {'and' if same else 'or'} "
                f"total of the {declaration}, under {quoted(key)}, which no file declares.",
                choices(declaration, list(alike)),
            )
