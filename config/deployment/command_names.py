"""The names of the app's slash commands, which must be unique in a Slack workspace."""

import os
import re
from typing import Any, NamedTuple, Self

from radshift.config.errors import InvalidInputError, quote_text

# Excludes URL paths, such as the [web] url https://example.org/rota or href="/rota/desk".
_DEFAULT_NAME = re.compile(r"(?<![^\s`(])/(sick|rota)(?![\w/-])")


class CommandNames(NamedTuple):
    """The configured names of /sick and /rota. Source texts always use the default names."""

    sick: str = "/sick"
    rota: str = "/rota"

    @classmethod
    def from_environment(cls) -> Self:
        """Read SLACK_SICK_COMMAND and SLACK_ROTA_COMMAND, or raise `InvalidInputError`."""
        names: list[str] = []
        for field in cls._fields:
            variable = f"SLACK_{field.upper()}_COMMAND"
            name = "/" + (os.environ.get(variable, "").strip() or field).removeprefix("/").lower()
            if not re.fullmatch(r"/[a-z0-9_-]{1,31}", name) or name in names:
                raise InvalidInputError.from_issue(
                    variable,
                    f"{quote_text(name)} must be 1 to 31 letters, digits, "
                    "hyphens or underscores, and differ from the other command's name",
                )
            names.append(name)
        return cls(*names)

    @property
    def is_default(self) -> bool:
        return self == CommandNames()

    def rename_in_text(self, text: str) -> str:
        """Return `text` with each default command name replaced by the configured one."""
        return _DEFAULT_NAME.sub(lambda match: str(getattr(self, match[1])), text)

    def rename_in_payload(self, payload: Any) -> Any:
        """Return a copy of a JSON `payload` with `rename_in_text` applied to every string."""
        if self.is_default:
            return payload
        if isinstance(payload, dict):
            return {key: self.rename_in_payload(value) for key, value in payload.items()}
        if isinstance(payload, list | tuple):
            return [self.rename_in_payload(value) for value in payload]
        return self.rename_in_text(payload) if isinstance(payload, str) else payload
