import click

from zconf._cli import options


@click.command(
    "schema",
    epilog=options.examples("zconf schema environment", "zconf schema --out environments/.schemas"),
)
@click.argument("name", type=click.Choice(["declarations", "environment"]), default="declarations")
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(file_okay=False),
    help="Write both schemas into this folder instead.",
)
def command(name: str, out: str | None) -> int:
    """Print JSON Schema for editors.

    It is that of declarations, or with `environment` that of environment.yaml.
    """
    from pathlib import Path

    from zconf._cli.console import Console
    from zconf._config import schemas
    from zconf._core.files import write_atomically

    if out:
        write_atomically(schemas.files_in(Path(out)))
    else:
        Console().write(schemas.text_of(name))
    return 0
