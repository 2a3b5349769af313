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
    from pathlib import Path

    from zconf._config.choosing import all_environments
    from zconf._config.declarations import load_declarations
    from zconf._config.discovery import folder_of, name_of, unread_folders
    from zconf._config.environment import open_environment
    from zconf._config.reading.variables import unused
    from zconf._core.diagnostics import (
        Diagnostic,
        ZconfError,
        diagnostics_of,
        in_order,
        shown_path,
        warning,
    )
    from zconf._views.outcomes import ValidationView

    objects: dict[str, int | None] = {}
    found: list[Diagnostic] = []
    opened = []
    folders = dict(zip(names, map(folder_of, names), strict=True))
    folders = folders or {name_of(each): each for each in all_environments()}
    shelf = None
    if len(folders) > 1:
        from zconf._config.reading.shelf import Shelf

        shelf = Shelf()
    for name, folder in folders.items():
        try:
            opened.append(open_environment(folder, variables))
            declarations = load_declarations(opened[-1], stage="validate", shelf=shelf)
        except ZconfError as problem:
            objects[name] = None
            found += diagnostics_of(problem)
        else:
            objects[name] = sum(map(len, declarations.by_kind.values()))
            found += declarations.warnings
    if None not in objects.values():  # or there is no telling what is read
        found += unused([each.variables for each in opened])
        layers = {layer for each in opened for layer in each.layers}
        hint = "Give it an environment.yaml, or list it under an environment's extends."
        for folder in () if names else unread_folders(Path.cwd(), layers):
            found.append(warning(f"No environment reads the files in {shown_path(folder)}.", hint))
    console.show(ValidationView(objects, in_order(found)))
    return 1 if None in objects.values() else 0
