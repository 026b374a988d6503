"""The progress of a set-up in the browser, kept in the directory so that it survives a restart."""

import hmac
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock

from pydantic import BaseModel

from radshift.config.errors import InvalidInputError
from radshift.config.tables.sources import is_config_file
from radshift.config.writing.files import write_files
from radshift.daemon.core.authentication import hash_token

STATE_DIRECTORY, STATE_FILE = ".setup", "state.json"


class SetupState(BaseModel):
    """What the chief has entered, apart from the export."""

    link_hash: str = ""
    session_hash: str = ""
    example: str = ""  # used in place of an export
    department_name: str = ""
    owner_name: str = ""  # the chief who is signed in afterwards
    staff_cells: dict[str, dict[str, str]] = {}  # Email and Role, by name and header
    is_publishing: bool = False  # so the department's files may be incomplete


class SetupStore:
    """Reads and writes the `SetupState` of the department in `department_directory`."""

    def __init__(self, department_directory: Path) -> None:
        self.department_directory = department_directory
        self.directory = department_directory / STATE_DIRECTORY
        self.lock = RLock()

    def load_state(self) -> SetupState:
        path = self.directory / STATE_FILE
        return SetupState.model_validate_json(path.read_bytes()) if path.exists() else SetupState()

    @contextmanager
    def edit_state(self) -> Iterator[SetupState]:
        """Yield the state, and store it unless the block raises."""
        with self.lock:
            state = self.load_state()
            yield state
            write_files(self.directory, {STATE_FILE: state.model_dump_json().encode()})

    def needs_setup(self, database: Path) -> bool:
        """Return whether neither files nor `database` hold a department, or set-up was cut off."""
        directory = self.department_directory
        try:
            if directory.exists() and not directory.is_dir():
                return False
            has_files = any(is_config_file(path.name) for path in directory.glob("*"))
            return self.load_state().is_publishing or not (has_files or database.exists())
        except OSError as error:
            raise InvalidInputError.from_issue(
                directory, f"can't be read ({error.strerror})"
            ) from None

    def issue_link_token(self) -> str:
        """Return the token of a new one-time link, which replaces any earlier one."""
        token = secrets.token_urlsafe(32)
        with self.edit_state() as state:
            state.link_hash = hash_token(token)
        self.directory.chmod(0o700)
        return token

    def is_link_valid(self, token: str) -> bool:
        return hmac.compare_digest(self.load_state().link_hash, hash_token(token))

    def is_session_valid(self, token: str) -> bool:
        return hmac.compare_digest(self.load_state().session_hash, hash_token(token))

    def start_session(self) -> str:
        """Invalidate the link and any earlier session, and return the new session's token."""
        token = secrets.token_urlsafe(32)
        with self.edit_state() as state:
            state.link_hash, state.session_hash = "", hash_token(token)
        return token
