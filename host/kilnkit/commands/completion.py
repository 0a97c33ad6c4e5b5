"""`kilnkit completion`."""

import click


@click.command("completion")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish", "powershell"]))
@click.pass_context
def command(context: click.Context, shell: str) -> None:
    """Print the script that lets Tab complete kilnkit's commands.

    \b
    In ~/.bashrc:    eval "$(kilnkit completion bash)"
    In ~/.zshrc:     eval "$(kilnkit completion zsh)"
    In config.fish:  kilnkit completion fish | source
    In $PROFILE:     kilnkit completion powershell | Out-String | Invoke-Expression
    """
    from click.shell_completion import get_completion_class

    completer = get_completion_class(shell)
    assert completer is not None
    click.echo(completer(context.find_root().command, {}, "kilnkit", "_KILNKIT_COMPLETE").source())
