"""A plan for each environment of a fleet: made, saved, or taken from a folder."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from zconf._config.declarations import Declarations, load_declarations
from zconf._config.environment import Environment
from zconf._config.reading.shelf import Shelf
from zconf._config.reading.variables import unused
from zconf._core.diagnostics import Diagnostic, refusal, shown_path, warning
from zconf._core.events import Listener
from zconf._engine.planning.approval import Approval, recheck, require_same_tenant
from zconf._engine.planning.fleet import Fleet, Member
from zconf._engine.planning.plan import Plan
from zconf._engine.planning.plan_file import file_in, replacing, require_folder, withdraw
from zconf._engine.planning.planner import among_files, make_plan
from zconf._engine.planning.selection import Selection
from zconf._zuora.connection import Tenant


def plan_each(fleet: Fleet, selection: Selection, listener: Listener) -> None:
    shelf = Shelf()
    loaded: dict[str, Declarations] = {}

    def load(environment: Environment) -> Declarations:
        if environment.name not in loaded:
            loaded[environment.name] = load_declarations(environment, shelf=shelf)
        return loaded[environment.name]

    def plan(member: Member, files: Declarations, tenant: Tenant) -> None:
        assert member.environment
        member.plan = make_plan(member.environment, files, tenant, selection)

    if selection.only or selection.exclude:  # a name needs only one environment that has it
        fleet.prepare(lambda _member, environment: load(environment))
        with fleet.looking_up():
            selection = among_files(selection, [each.by_kind for each in loaded.values()])
        fleet.diagnostics += selection.warnings
    fleet.read(load, plan, listener)
    fleet.note_unused_variables()


def save_each(fleet: Fleet, folder: Path, shown: Callable[[Plan], dict[str, Any]]) -> None:
    """All or none, since the next step applies what it finds."""
    from zconf._engine.planning.saved_plan import save_plan

    def save(member: Member, _environment: Environment) -> None:
        assert member.plan
        with replacing(path := file_in(folder, member.name)):
            save_plan(member.plan, shown(member.plan), path)

    if not fleet.has_failed:
        fleet.prepare(save)
    if fleet.has_failed:
        with suppress(OSError):  # the failure at hand is the one to report
            withdraw(folder)
        hint = "Mend what failed, or leave that environment out, and plan again."
        fleet.diagnostics.append(warning(f"No plan was saved in {shown_path(folder)}.", hint))


def recheck_each(fleet: Fleet, folder: Path, listener: Listener) -> None:
    """Each plan is the saved one, set against its tenant as that is now."""
    from zconf._engine.planning.saved_plan import load_plan

    idle: list[list[Diagnostic]] = []  # for each plan, about the variables that it does not use

    def load(environment: Environment) -> Approval:
        if not (path := file_in(folder, environment.name)).exists():
            raise refusal(
                f"There is no plan {shown_path(path)}.",
                "Nothing was written. Plan all of these environments again, with --out.",
            )
        suspects = {found.message for found in unused([environment.variables])}
        approval, warnings = load_plan(path, environment)
        idle.append([found for found in warnings if found.message in suspects])
        fleet.diagnostics += [found for found in warnings if found.message not in suspects]
        return approval

    def plan(member: Member, approval: Approval, tenant: Tenant) -> None:
        assert member.environment
        require_same_tenant(approval.tenant, tenant.identity)
        member.plan = recheck(approval, member.environment, tenant)

    require_folder(folder, "--plan")
    fleet.read(load, plan, listener)
    if not fleet.has_failed:
        in_all = set.intersection(*({found.message for found in each} for each in idle))
        fleet.diagnostics += [found for found in idle[0] if found.message in in_all]
