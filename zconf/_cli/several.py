"""`plan`, `apply` and `diff` for several environments."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from zconf._cli.applying import Applier
from zconf._cli.console import Console
from zconf._cli.options import CHANGES, DRIFT_REMAINS
from zconf._cli.signals import stopping_gently
from zconf._config.choosing import all_environments
from zconf._core.text import counted
from zconf._engine.applying.rollout import roll_out
from zconf._engine.planning.fleet import Fleet, folders_named
from zconf._engine.planning.fleet_plans import plan_each, recheck_each, save_each
from zconf._engine.planning.overlaps import overlaps
from zconf._engine.planning.plan_file import clear
from zconf._engine.planning.selection import Selection
from zconf._views.fleet import FleetPlanView, RolloutView
from zconf._views.plan import PlanView


def plan(
    console: Console,
    names: Sequence[str],
    variables: Mapping[str, str],
    selection: Selection,
    *,
    out: str | None,
    detailed_exitcode: bool,
) -> int:
    """With no names, every environment."""
    if out:
        clear(Path(out))
    with Fleet(folders_named(names) or all_environments(), variables) as fleet:
        plan_each(fleet, selection, console)
    fleet.diagnostics += overlaps(fleet.members, "warning")
    if out:
        save_each(fleet, Path(out), lambda each: PlanView(each).document())
    console.show(FleetPlanView(fleet, is_verbose=console.is_verbose))
    if fleet.has_failed:
        return 1
    return CHANGES if detailed_exitcode and _has_changes(fleet) else 0


def apply(
    applier: Applier,
    names: Sequence[str],
    variables: Mapping[str, str],
    selection: Selection,
    *,
    saved: str | None,
) -> int:
    console = applier.console
    with Fleet(folders_named(names), variables) as fleet:
        if saved:
            recheck_each(fleet, Path(saved), console)
        else:
            plan_each(fleet, selection, console)
        fleet.diagnostics += overlaps(fleet.members, "error")
        if not (saved or fleet.has_failed):
            view = FleetPlanView(fleet, is_verbose=console.is_verbose)
            applier.propose(view, _question(fleet), has_changes=_has_changes(fleet))
        with stopping_gently(fleet.neighbours.stop):
            legs = roll_out(fleet, resend_missing=applier.resend_missing)
    statuses = {leg.status for leg in legs}
    if _has_changes(fleet) or statuses != {"applied"} or not applier.has_printed_plan:
        console.show(RolloutView(fleet, legs, follows_plan=applier.has_printed_plan))
    if statuses & {"failed", "not-attempted"}:
        return 1
    return DRIFT_REMAINS if "drift" in statuses else 0


def diff(
    console: Console,
    names: Sequence[str],
    variables: Mapping[str, str],
    selection: Selection,
    *,
    is_all: bool,
    strict: bool,
    detailed_exitcode: bool,
) -> int:
    from zconf._engine.promotion.matrix import compare_many
    from zconf._engine.promotion.skips import under_strict
    from zconf._views.matrix import MatrixView

    with Fleet(folders_named(names), variables) as fleet:
        matrix = compare_many(fleet, selection, console, is_all=is_all)
    fleet.diagnostics += under_strict(matrix.skipped) if strict else []
    console.show(MatrixView(matrix, is_verbose=console.is_verbose))
    if fleet.has_failed:
        return 1
    return CHANGES if detailed_exitcode and not matrix.is_match else 0


def _has_changes(fleet: Fleet) -> bool:
    return any(each.changes for each in fleet.plans.values())


def _question(fleet: Fleet) -> str | None:
    stops = [
        f"{counted(len(each.writes), 'change')} to {'PRODUCTION ' * each.scene.is_production}{name}"
        for name, each in fleet.plans.items()
        if each.writes
    ]
    return f"Apply {', then '.join(stops)}?" if stops else None
