"""The interface through which the bot hands a user's command to the daemon."""

from typing import Protocol

from radshift.model.messages.base import Caller, Command, Result


class Dispatcher(Protocol):
    """The daemon's entry point for commands, as the listeners see it."""

    def dispatch_command(self, caller: Caller, command: Command) -> Result | None:
        """Run and commit `command` for `caller`, and return the result to show.

        May raise `CommandRejectedError` or `UnsavedSickCallError`.
        """
