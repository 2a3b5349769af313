"""Writing a tenant's settings as declarations."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from zconf._config import discovery
from zconf._config.declarations import load_declarations
from zconf._config.environment import Environment, open_environment
from zconf._core.diagnostics import refusal, shown_path
from zconf._core.events import Listener
from zconf._engine.planning.selection import Selection
from zconf._engine.promotion.revision import Reviser, Revision
from zconf._engine.promotion.survey import Survey, kinds_for, take_survey


def _layered_up_to(folder: Path, environment: Environment) -> Environment:
    """The files that an export into `folder` adds to."""
    for index, layer in reversed(list(enumerate(environment.layers))):
        if discovery.is_within(folder, layer):
            return replace(environment, layers=environment.layers[: index + 1])
    if any(layer.is_relative_to(folder) for layer in environment.layers):
        raise refusal(
            f"--out {shown_path(folder)} holds the environment itself.",
            "Name one of its layers, or a folder of its own.",
        )
    if discovery.settings_file(folder):
        return replace(open_environment(folder, {}), diagnostics=[])
    return replace(environment, layers=[folder], root=folder)


def export(
    environment: Environment,
    out: Path | None,
    only: Iterable[str],
    listener: Listener,
    *,
    is_all: bool,
) -> tuple[Survey, Revision]:
    selection = Selection.parse(only)
    folder = discovery.real(out) if out else environment.folder
    declarations = load_declarations(environment)
    keys = kinds_for(selection, declarations.by_kind, is_all=is_all)
    files = _layered_up_to(folder, environment)
    if files.layers != environment.layers:
        declarations = load_declarations(files)
    survey = take_survey(environment, keys, selection, listener)
    selection.require_among([*survey.objects, *survey.ambiguous], "in the tenant")
    reviser = Reviser(files, declarations, survey.scene, folder, drops_fields=True)
    revision = reviser.revise({ref: survey.portable(ref) for ref in survey.objects})
    return survey, replace(revision, skipped=[*survey.skipped, *revision.skipped])
