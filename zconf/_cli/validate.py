from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command("validate", epilog=options.examples("zconf validate", "zconf validate dev staging"))
@options.environment("names", nargs=-1, metavar="[ENV]...")
@options.variables
@options.with_console
def command(console: "Console", names: tuple[str, ...], variables: dict[str, str]) -> int:
    """Check the files, offline and with no credentials.

    With no ENV, every environment is checked.
    """
    from zconf._config.declarations import load_declarations
    from zconf._config.discovery import folder_of
    from zconf._config.environment import all_environments, open_environment
    from zconf._core.diagnostics import Diagnostic, ZconfError, diagnostics_of, in_order
    from zconf._views.outcomes import ValidationView

    objects: dict[str, int | None] = {}
    found: list[Diagnostic] = []
    folders = dict(zip(names, map(folder_of, names), strict=True))
    for name, folder in (folders or {each.name: each for each in all_environments()}).items():
        try:
            declarations = load_declarations(open_environment(folder, variables), stage="validate")
        except ZconfError as problem:
            objects[name] = None
            found += diagnostics_of(problem)
        else:
            objects[name] = sum(map(len, declarations.by_kind.values()))
            found += declarations.warnings
    console.show(ValidationView(objects, in_order(found)))
    return 1 if None in objects.values() else 0
