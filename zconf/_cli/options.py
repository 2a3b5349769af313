"""Arguments and options that several commands share."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

FORMATS = ("text", "json", "markdown", "html", "csv")
CHANGES, DRIFT_REMAINS = 2, 3

Command = Callable[..., int]


def _environment_names(_context: click.Context, _parameter: Any, start: str) -> list[str]:
    from pathlib import Path

    from zconf._config.discovery import environments_near, name_of

    return [name for name in map(name_of, environments_near(Path.cwd())) if name.startswith(start)]


def _kind_names(_context: click.Context, _parameter: Any, start: str) -> list[str]:
    from zconf._kinds.registry import KEYS

    return [key for key in KEYS if key.startswith(start)]


def _variables(_context: click.Context, _parameter: Any, pairs: tuple[str, ...]) -> dict[str, str]:
    split = [pair.partition("=") for pair in pairs]
    if not all(name and equals for name, equals, _ in split):
        raise click.BadParameter("write it as NAME=VALUE.")
    return {name: value for name, _, value in split}


def environment(name: str = "env", **settings: Any) -> Callable[[Command], Command]:
    settings.setdefault("required", False)
    return click.argument(name, shell_complete=_environment_names, **settings)


def two_environments(command: Command) -> Command:
    command = environment("target", required=True, metavar="TO")(command)
    return environment("source", required=True, metavar="FROM")(command)


def selection(command: Command) -> Command:
    """Adds --only and --exclude."""
    for flag, verb in (("--exclude", "Leave out"), ("--only", "Only")):
        command = click.option(
            flag,
            multiple=True,
            metavar="KIND[/NAME]",
            shell_complete=_kind_names,
            help=f"{verb} this kind or object; * is any text. Repeatable.",
        )(command)
    return command


variables = click.option(
    "--var",
    "variables",
    multiple=True,
    metavar="NAME=VALUE",
    callback=_variables,
    help="Set ${NAME} in the files. Repeatable.",
)
all_kinds = click.option(
    "--all", "is_all", is_flag=True, help="Every kind of setting, declared or not."
)
strict = click.option("--strict", is_flag=True, help="Exit with 1 if anything is skipped.")
detailed_exitcode = click.option(
    "--detailed-exitcode", is_flag=True, help="Exit with 2 if anything differs."
)
page = click.option(
    "--html", metavar="FILE", type=click.Path(), help="Also write the result as a page."
)
auto_approve = click.option("--auto-approve", is_flag=True, help="Apply without asking.")


def printing(*more_formats: str) -> Callable[[Command], Command]:
    """Adds --format and -v, and passes the command a `console` set up by them."""

    def decorate(command: Command) -> Command:
        @click.option(
            "--format",
            "output_format",
            type=click.Choice([*FORMATS[:3], *more_formats]),
            default="text",
            help="How to print the result.",
        )
        @click.option("-v", "--verbose", is_flag=True, help="Log every call, and list more.")
        @wraps(command)
        def run(output_format: str, verbose: bool, html: str | None = None, **given: Any) -> int:
            from zconf._cli.console import Console

            return command(console=Console(output_format, is_verbose=verbose, page=html), **given)

        return run

    return decorate


with_console = printing()


def refusing_empty_arguments(command: click.Command) -> click.Command:
    """An empty argument is a shell variable left unset, never a wish for the default."""
    callback = command.callback
    assert callback

    def run(**arguments: Any) -> Any:
        for parameter in command.params:
            given = arguments.get(parameter.name or "")
            values = given if isinstance(given, tuple) else [given]
            if any(isinstance(each, str) and not each.strip() for each in values):
                raise click.BadParameter("it is empty. Is a variable unset?", param=parameter)
        return callback(**arguments)

    command.callback = run
    return command


def examples(*commands: str) -> str:
    """An epilog. The \\b keeps click from joining the lines."""
    title = "Examples:" if len(commands) > 1 else "Example:"
    return "\n".join(["\b", title, *(f"  {command}" for command in commands)])
