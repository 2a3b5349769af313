from typing import TYPE_CHECKING

import click

from zconf._cli import options

if TYPE_CHECKING:
    from zconf._cli.console import Console


@click.command("doctor", epilog=options.examples("zconf doctor dev"))
@options.environment()
@options.variables
@options.with_console
def command(console: "Console", env: str | None, variables: dict[str, str]) -> int:
    """Check the credentials and what the tenant supports.

    It writes nothing, and its output holds no secret and no billing data.
    """
    from contextlib import suppress

    from zconf._config.choosing import choose_environment
    from zconf._config.declarations import load_declarations
    from zconf._config.environment import open_environment
    from zconf._config.reading.variables import unused
    from zconf._core.diagnostics import ZconfError
    from zconf._engine.doctor import examine
    from zconf._views.doctor import CheckupView

    environment = open_environment(choose_environment(env), variables)
    if variables:
        with suppress(ZconfError):  # mistakes in the declarations are for `validate`
            load_declarations(environment)
            console.warnings += unused([environment.variables])
    checkup = examine(environment, console)
    console.show(CheckupView(checkup))
    return 0 if checkup.is_healthy else 1
