from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command("init", epilog=options.examples("zconf init billing"))
@click.argument("folder", metavar="[DIR]", default=".", type=click.Path(file_okay=False))
@options.with_console
def command(console: "Console", folder: str) -> int:
    """Start a repository, with two local tenants to try."""
    from pathlib import Path

    from zconf._config.starter import starter_files
    from zconf._core.files import write_atomically
    from zconf._views.outcomes import StarterView

    contents = starter_files(Path(folder))
    write_atomically(contents)
    console.show(StarterView(Path(folder), list(contents)))
    return 0
