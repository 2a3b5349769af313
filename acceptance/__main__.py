"""python -m acceptance ENV, which `make acceptance ENV=…` runs."""

import sys
from collections.abc import Sequence

import click

from acceptance import suite
from zconf._cli import options
from zconf._cli.console import Console
from zconf._cli.failure import show_failure
from zconf._config.discovery import folder_of
from zconf._config.environment import open_environment
from zconf._core.diagnostics import refusal


@click.command()
@click.argument("env", default="")
@options.auto_approve
@options.variables
@click.option("-v", "--verbose", is_flag=True, help="Log every call.")
def command(env: str, auto_approve: bool, variables: dict[str, str], verbose: bool) -> int:
    """Make a few real writes in a sandbox, and print how it answered."""
    if not env.strip():  # never the default environment: this one is to be chosen
        hint = "Name a sandbox's environment, or its folder: make acceptance ENV=sandbox"
        raise refusal("No environment is named.", hint)
    environment = open_environment(folder_of(env), variables)
    return suite.run(environment, Console(is_verbose=verbose), is_approved=auto_approve)


def main(arguments: Sequence[str]) -> int:
    try:
        return int(command.main(list(arguments), "python -m acceptance", standalone_mode=False))
    except (Exception, KeyboardInterrupt) as problem:
        show_failure(problem, "text", is_verbose=bool({"-v", "--verbose"} & {*arguments}))
        return 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
