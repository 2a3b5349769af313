"""Writing a tenant's settings as declarations."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from zconf._config import discovery
from zconf._config.declarations import Declarations, load_declarations
from zconf._config.environment import Environment, open_environment
from zconf._config.reading.variables import unused
from zconf._core.diagnostics import Diagnostic, only_warnings, refusal, shown_path, warning
from zconf._core.events import Listener
from zconf._core.text import listed
from zconf._core.tree import dotted
from zconf._engine.planning.selection import Selection
from zconf._engine.promotion.coverage import coverage_of
from zconf._engine.promotion.edits import declared_in, edit_for
from zconf._engine.promotion.faults import as_skip, faults_in
from zconf._engine.promotion.layers import SharedLayer
from zconf._engine.promotion.nesting import housed, told_apart
from zconf._engine.promotion.renames import as_renamed, with_lineage, with_renames_of
from zconf._engine.promotion.revision import Reviser, Revision
from zconf._engine.promotion.skips import Skip, asked_for
from zconf._engine.promotion.survey import Survey, survey_tenants
from zconf._engine.promotion.values import hidden_beyond
from zconf._kinds.contract.objects import Declaration, Value
from zconf._kinds.contract.references import Ref
from zconf._kinds.registry import title_of


@dataclass(frozen=True)
class Export:
    environment: Environment
    out: Path | None
    overrides: Mapping[str, str]  # the environment was opened with these variables
    selection: Selection
    is_all: bool
    prune: bool

    def run(self, listener: Listener) -> tuple[Survey, Revision]:
        environment = self.environment
        folder = discovery.real(self.out) if self.out else environment.folder
        whole, layered = load_declarations(environment), self._layered_up_to(folder)
        files = whole if layered.layers == environment.layers else load_declarations(layered)
        declared = {*whole.by_kind, *(files.by_kind if self.prune else ())}
        coverage = coverage_of(self.selection, [environment], [declared], is_all=self.is_all)
        (survey,) = survey_tenants([environment], [whole, files], coverage, listener)
        whole, files = (
            told_apart(each, (ref for ref, _ in survey.held)) for each in (whole, files)
        )

        found: list[Diagnostic] = [*survey.selection.warnings, *survey.warnings]
        wanted = {ref: survey.portable(ref) for ref in survey.objects}
        renamed = as_renamed(files, survey.renames)  # a later layer may rename what this one has
        shared = SharedLayer(environment, whole, layered, renamed, survey.scene)
        if layered.folder != layered.layers[-1] or not layered.settings.tenant:
            wanted = {ref: shared.sparing_variables(ref, x, found) for ref, x in wanted.items()}
            only_warnings(found)
        wanted = {ref: shared.sparing_own(ref, x, found) for ref, x in wanted.items()}
        every = (
            with_lineage(
                edit_for(ref, value, renamed, survey.scene, drops_fields=True),
                declared_in(whole, ref),
                declared_in(renamed, ref),
            )
            for ref, value in wanted.items()
        )
        edits = [edit for edit in every if edit]
        files = with_renames_of({edit.ref for edit in edits}, files, survey.renames, survey.scene)
        stale = list(_stale(files, survey))
        removed = [x for x in stale if self.prune and _is_in(folder, files, x)]
        faults = faults_in(edits, layered, files, [each.ref for each in removed])
        invalid = dict(as_skip(edit, fault, layered) for edit, fault in faults.items())
        skipped = [*survey.skipped, *invalid]
        absent = (_absent(each, environment) for each in stale if each not in removed)
        only_warnings(asked_for([*skipped, *absent], survey.selection))

        sound = housed([x for x in edits if x not in faults], layered, files, survey.scene)
        reviser = Reviser(layered, files, folder, environment if shared.later else None)
        revision = reviser.write(sound, removed)
        found += [*invalid.values(), *(x for edit in sound for x in shared.overridden(edit))]
        found += _left_out(wanted, whole)
        found += unused([environment.variables, layered.variables])
        return survey, replace(
            revision,
            unchanged=len(wanted) - len(edits),
            skipped=skipped,
            stale=list(_stale(revision.declarations, survey)),
            ignored=len(survey.ignored),
            warnings=[*found, *revision.warnings],
        )

    def _layered_up_to(self, folder: Path) -> Environment:
        """The files that an export into `folder` adds to."""
        environment = self.environment
        for index, layer in reversed(list(enumerate(environment.layers))):
            if discovery.is_within(folder, layer):
                return environment._replace(layers=environment.layers[: index + 1])
        if any(layer.is_relative_to(folder) for layer in environment.layers):
            raise refusal(
                f"--out {shown_path(folder)} holds the environment itself.",
                "Name one of its layers, or a folder of its own.",
            )
        if discovery.settings_file(folder):
            return open_environment(folder, self.overrides)._replace(diagnostics=[])
        return environment._replace(layers=[folder], root=folder)


def _left_out(wanted: Mapping[Ref, Value], files: Declarations) -> Iterator[Diagnostic]:
    for ref, value in wanted.items():
        declared = declared_in(files, ref)
        if hidden := hidden_beyond(value, declared.value if declared else {}):
            yield warning(
                f"The {title_of(ref)} is exported without the tenant's "
                f"{listed(map(dotted, hidden))}, which may be secret.",
                "To manage such a field, declare it yourself.",
                declared.place if declared else None,
            )


def _stale(files: Declarations, survey: Survey) -> Iterator[Declaration]:
    """Only of kinds that were read: a refused read says nothing of what the tenant has."""
    for key in survey.keys:
        for name, declaration in files.by_kind.get(key, {}).items():
            if declaration.ref in survey.selection and not survey.scene.live[key].get(name):
                yield declaration


def _is_in(folder: Path, files: Declarations, declaration: Declaration) -> bool:
    origin = files.layers[-1].get(declaration.ref)
    return origin is not None and discovery.real(origin.mark[0].path).is_relative_to(folder)


def _absent(declaration: Declaration, environment: Environment) -> Skip:
    why = f"the tenant of {environment.name} does not have it"
    hint = "Apply it, or remove its declaration with --prune."
    return Skip(*declaration.ref, "absent", environment.name, why, hint)
