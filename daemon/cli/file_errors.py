"""Reports an unusable database file as invalid input."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from radshift.config.errors import InvalidInputError
from radshift.storage.schema import UnusableDatabaseError


@contextmanager
def translate_file_errors(path: Path) -> Iterator[None]:
    """Re-raise an error from a database file as `InvalidInputError` at `path`."""
    try:
        yield
    except (UnusableDatabaseError, OSError) as error:
        raise InvalidInputError.from_issue(path, str(error)) from None
