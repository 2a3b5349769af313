"""The dossier of a comparison of tenants, and of a promotion."""

from collections.abc import Iterable, Iterator

from zconf._core.diagnostics import shown_path
from zconf._core.tree import Step, dotted
from zconf._engine.promotion.comparison import Comparison, Pair
from zconf._engine.promotion.edits import Edit
from zconf._engine.promotion.keeping import Kept
from zconf._engine.promotion.skips import Skip, skipped_count
from zconf._engine.promotion.survey import Survey
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import title_of
from zconf._views.comparison import ignored_notes, kept_why
from zconf._views.html.dossier import Cell, Dossier, Entry, MatrixRow, Site
from zconf._views.lines import Look, shown
from zconf._views.matrix import MatrixView, cell_text
from zconf._views.revision import PromotionView

_DIFFERENT, _SAME = Look("≠", "yellow", "different"), Look("=", "dim", "the same")
_SKIPPED, _KEPT = Look("?", "red", "skipped"), Look("=", "cyan", "kept")
_ADDED, _EDITED = Look("+", "cyan", "added to the files"), Look("~", "cyan", "edited in the files")


def _site(survey: Survey, role: str = "") -> Site:
    return Site.of(survey.environment, survey.tenant, role)


def _row(ref: Ref, path: tuple[Step, ...], cells: Iterable[tuple[str, bool]]) -> MatrixRow:
    return MatrixRow(ref.kind, title_of(ref), dotted(path), [Cell(*each) for each in cells])


def _skipped(skipped: Iterable[Skip]) -> Iterator[Entry]:
    for each in skipped:
        notes = [f"Skipped: {each.why}. {each.hint}".rstrip()]
        yield Entry(each.environment, each.kind, each.subject, _SKIPPED, notes=notes)


def _kept(kept: Kept, source: str, target: str) -> Entry:
    row = (dotted(kept.path), shown(kept.source), shown(kept.target))
    values, notes = [("Field", f"In {source}", f"In {target}"), row], [f"Kept: {kept_why(kept)}."]
    return Entry(target, kept.ref.kind, title_of(kept.ref), _KEPT, values=values, notes=notes)


def _rows(pair: Pair) -> Iterator[MatrixRow]:
    if pair.status != "different":
        sides = ["present", "missing"][:: 1 if pair.status == "only-from" else -1]
        yield _row(pair.ref, (), zip(sides, (False, True), strict=True))
    for path, source, target in pair.diff:
        yield _row(pair.ref, path, [(shown(source), False), (shown(target), True)])


def comparison_dossier(comparison: Comparison) -> Dossier:
    dossier = Dossier([_site(comparison.source, "from"), _site(comparison.target, "to")])
    names, different = [site.name for site in dossier.sites], len(comparison.differing)
    same, skipped = len(comparison.pairs) - different, skipped_count(comparison.skipped)
    dossier.counts.update({_DIFFERENT: different, _SAME: same, _SKIPPED: skipped})
    dossier.matrix = [row for pair in comparison.differing for row in _rows(pair)]
    dossier.entries = [*_skipped(comparison.skipped), *(_kept(x, *names) for x in comparison.kept)]
    dossier.notes = ignored_notes(len(comparison.ignored))
    return dossier


def matrix_dossier(view: MatrixView) -> Dossier:
    matrix, counts = view.matrix, view.counts
    dossier = Dossier()
    for member in matrix.fleet.members:
        survey = matrix.surveys.get(member)
        dossier.sites.append(_site(survey) if survey else Site(member.name, result="failed"))
    dossier.counts.update(
        {_DIFFERENT: counts["different"], _SAME: counts["same"], _SKIPPED: counts["skipped"]}
    )
    dossier.matrix = [
        _row(row.ref, row.path, ((cell_text(row, cell), cell.is_odd) for cell in row.cells))
        for row in matrix.rows
    ]
    dossier.entries = list(_skipped(matrix.skipped))
    dossier.notes = view.kept() + ignored_notes(len(matrix.ignored))
    return dossier


def _edited(edit: Edit, environment: str) -> Entry:
    entry = Entry(environment, edit.ref.kind, title_of(edit.ref), _ADDED, shown_path(edit.path))
    rows = [(dotted(at), shown(old), shown(new)) for at, new, old in edit.diff or ()]
    if rows:
        entry.look, entry.values = _EDITED, [("Field", "Before", "After"), *rows]
        if place := next((x for x in edit.places.values() if x.source.path == edit.path), None):
            entry.line = place.line
    return entry


def promotion_dossier(view: PromotionView, outcome: Dossier) -> Dossier:
    """`outcome` is of TO's plan, or of its apply."""
    revision = view.revision
    outcome.sites = [_site(view.survey, "from"), _site(view.target, "to")]
    source, target = (site.name for site in outcome.sites)
    outcome.entries += [
        *_skipped(revision.skipped),
        *(_kept(each, source, target) for each in revision.kept),
        *(_edited(edit, target) for edit in revision.edits),
    ]
    outcome.counts.update({_KEPT: len(revision.kept), _SKIPPED: skipped_count(revision.skipped)})
    outcome.notes = [view.summary().text, *outcome.notes, *ignored_notes(revision.ignored)]
    return outcome
