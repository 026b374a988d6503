"""The base class of the commands' arguments."""

from typing import ClassVar


class CommandArguments:
    """The parsed arguments of one command.

    A subclass is a dataclass. Typer takes its fields as the command's parameters, and its
    docstring as the help text.
    """

    handler: ClassVar[str]  # "module:function" in the `commands` package

    def prepare_process(self) -> None:
        """Do what cannot wait for the handler's imports, which may take seconds."""
