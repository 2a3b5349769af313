import click

from zconf._cli import options


@click.command(
    "completion",
    epilog=options.examples('eval "$(zconf completion bash)"', "zconf completion fish | source"),
)
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def command(context: click.Context, shell: str) -> int:
    """Print a shell completion script.

    It completes commands, flags, environments and kinds.
    """
    from click.shell_completion import get_completion_class

    completion = get_completion_class(shell)
    assert completion
    click.echo(completion(context.find_root().command, {}, "zconf", "_ZCONF_COMPLETE").source())
    return 0
