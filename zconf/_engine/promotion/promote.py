"""Writing into one environment's files what another's tenant has."""

from dataclasses import replace

from zconf._core.diagnostics import refusal, warning
from zconf._core.text import listed
from zconf._engine.promotion.comparison import Comparison
from zconf._engine.promotion.revision import Reviser, Revision
from zconf._engine.promotion.survey import portable_kind
from zconf._kinds.contract.objects import Value
from zconf._kinds.contract.references import Ref


def promote(comparison: Comparison) -> Revision:
    source, target, files = comparison.source, comparison.target, comparison.target_files
    if source.environment.folder == target.environment.folder:
        raise refusal("FROM and TO are the same environment.", "Name the one to promote to as TO.")
    wanted: dict[Ref, Value] = {}
    warnings = []
    for pair in comparison.differing:
        if pair.status == "only-to":
            continue
        ref, kind, portable = pair.ref, portable_kind(pair.ref.kind), source.portable(pair.ref)
        declared = files.by_kind.get(ref.kind, {}).get(ref.name)
        value = kind.promoted(
            portable, target.scene.live[ref.kind], declared.value if declared else None
        )
        live = target.objects.get(ref)
        if not live or kind.compare(value, live, target.scene):
            wanted[ref] = value
        differing = {str(each.path[0]) for each in pair.diff} if live else set(portable)
        if lacking := sorted(name for name in differing & portable.keys() if name not in value):
            message = (
                f"The tenant of {target.environment.name} takes no {listed(lacking, 'or')}, so "
                f"the {kind.title(ref.name)} is promoted without."
            )
            warnings.append(warning(message, "It may lack a feature, or run an older release."))
    environment = target.environment
    reviser = Reviser(environment, files, target.scene, environment.folder, drops_fields=False)
    revision = reviser.revise(wanted)
    skipped = [*comparison.skipped, *revision.skipped]
    return replace(revision, skipped=skipped, warnings=[*warnings, *revision.warnings])
