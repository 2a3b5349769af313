"""Writing into one environment's files what another's tenant has."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from zconf._config.declarations import Declarations
from zconf._core.diagnostics import Diagnostic, error, only_warnings, warning
from zconf._core.events import Listener
from zconf._engine.promotion.carrying import Passage
from zconf._engine.promotion.comparison import Comparison
from zconf._engine.promotion.coverage import portable_kind
from zconf._engine.promotion.edits import Edit, declared_in
from zconf._engine.promotion.faults import as_skip, faults_in
from zconf._engine.promotion.keeping import Kept
from zconf._engine.promotion.nesting import housed
from zconf._engine.promotion.prerequisites import stranded
from zconf._engine.promotion.renames import with_renames_of
from zconf._engine.promotion.revision import Reviser, Revision
from zconf._engine.promotion.skips import Skip, asked_for
from zconf._engine.promotion.unasked import Rehearsal
from zconf._kinds.contract.references import Ref


def promote(comparison: Comparison, listener: Listener, *, overwrite: bool) -> Revision:
    environment = comparison.target.environment
    only_warnings(
        error(f"{key} belongs to one tenant, and is never promoted.", "Declare each one's own.")
        for key in comparison.coverage.keys
        if portable_kind(key).is_local
    )
    passages = [
        Passage(comparison, pair, overwrite)
        for pair in comparison.pairs
        if pair.status != "only-to" and (pair.status != "same" or pair.kept or pair.own_fields)
    ]
    found: list[Diagnostic] = []
    edits = {each.pair.ref: edit for each in passages if (edit := each.edit(found))}
    only_warnings(found)
    held_back = _held_back(list(edits.values()), comparison, listener, found)
    skipped = [*comparison.skipped, *held_back.values()]
    only_warnings(asked_for([*skipped, *_not_in_source(comparison)], comparison.selection))

    going = {ref: edit for ref, edit in edits.items() if edit not in held_back}
    files = _target_files(comparison, going)
    written = housed(list(going.values()), environment, files, comparison.target.scene)
    revision = Reviser(environment, files, environment.folder).write(written)
    found += [x for each in passages for x in each.warnings(going.get(each.pair.ref))]
    return replace(
        revision,
        unchanged=sum(x.pair.status != "same" and x.pair.ref not in edits for x in passages),
        skipped=skipped,
        kept=list(_placed((x for each in passages for x in each.kept), revision.declarations)),
        ignored=len(comparison.source.ignored),
        fields_left_out=sum(len(each.left_out) for each in passages),
        warnings=[*comparison.warnings, *found, *revision.warnings],
    )


def _target_files(comparison: Comparison, edited: Collection[Ref]) -> Declarations:
    target = comparison.target
    return with_renames_of(edited, comparison.target_files, target.renames, target.scene)


def _held_back(
    edits: list[Edit], comparison: Comparison, listener: Listener, warnings: list[Diagnostic]
) -> dict[Edit, Skip]:
    """What cannot be carried, though the rest can."""
    environment, skips = comparison.target.environment, {}
    files = _target_files(comparison, {edit.ref for edit in edits})
    for edit, fault in faults_in(edits, environment, files).items():
        skip, notice = as_skip(edit, fault, environment)
        if edit.result and not comparison.selection.has_all_of(skip.kind):  # it clashes
            skip = skip._replace(hint=f"{skip.hint} To promote both, use --only {skip.kind}.")
        skips[edit] = skip
        warnings.append(notice)
    rehearsal = Rehearsal(comparison, listener)
    while True:
        going = [edit for edit in edits if edit not in skips]
        lacking = stranded(going, comparison, listener)
        only_warnings(
            error(f"The {x.subject} cannot be carried: {x.why}.", f"Nothing was written. {x.hint}")
            for x in lacking.values()
            if not comparison.coverage.is_sweep
        )
        if not (out := lacking or rehearsal.left_out(going)):
            return skips
        warnings += [warning(f"The {x.subject} is skipped: {x.why}.", x.hint) for x in out.values()]
        skips |= out


def _not_in_source(comparison: Comparison) -> Iterator[Skip]:
    source, name = comparison.source, comparison.source.environment.name
    declared = (x for files in comparison.as_renamed for layer in files.layers for x in layer)
    held = {ref for ref, _ in source.held}
    for ref in {*declared, *comparison.target.objects} - held:
        hint = "Only what a tenant has is promoted: apply it there first."
        yield Skip(*ref, "absent", name, f"the tenant of {name} does not have it", hint)


def _placed(kept: Iterable[Kept], files: Declarations) -> Iterator[Kept]:
    """Where a declaration is the reason, its line is known only once the files are written."""
    for each in kept:
        declared = declared_in(files, each.ref)
        place = each.reason.place or (declared.origin.at(*each.path) if declared else None)
        yield each._replace(reason=each.reason._replace(place=place))
