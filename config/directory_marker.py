"""The hidden file that links a directory to its stored department and its database."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from radshift.config.errors import InvalidInputError
from radshift.config.writing.files import write_files

MARKER_FILE = ".radshift-id"


class DirectoryMarker(NamedTuple):
    """A department's `uuid`, and the absolute paths with which a daemon last served it."""

    uuid: str
    directory: str = ""
    database: str = ""


def read_marker(directory: Path) -> DirectoryMarker | None:
    """Return the marker of `directory`, or None if it is missing or invalid."""
    with suppress(OSError, ValueError, TypeError, AttributeError):
        fields = json.loads((directory / MARKER_FILE).read_bytes())
        return DirectoryMarker(**{name: str(value) for name, value in fields.items()})
    return None


def write_marker(directory: Path, marker: DirectoryMarker) -> bool:
    """Store `marker` in `directory`. Return False if the directory is read-only."""
    try:
        if read_marker(directory) != marker:
            write_files(directory, {MARKER_FILE: json.dumps(marker._asdict(), indent=2).encode()})
    except InvalidInputError:
        return False
    return True


def find_served_database(directory: Path) -> Path | None:
    """Return the database from which `directory` was last served, or None for a copy of it."""
    marker = read_marker(directory)
    if marker and marker.directory == str(directory.resolve()) and Path(marker.database).is_file():
        return Path(marker.database)
    return None
