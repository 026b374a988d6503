"""The file lock that prevents two daemons from using one database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from radshift.config.errors import InvalidInputError
from radshift.daemon.platform_support import require_posix_support


@contextmanager
def lock_database(database: Path) -> Iterator[None]:
    """Hold the lock on `database`, or raise `InvalidInputError` if another process does.

    The system releases the lock with its process, so even SIGKILL leaves no stale one.
    """
    require_posix_support()
    import fcntl

    resolved_path = database.resolve()
    try:
        lock_file = resolved_path.with_name(f"{resolved_path.name}.lock").open("a+")
    except OSError as error:
        raise InvalidInputError.from_issue(
            database, f"can't write in its folder ({error.strerror})"
        ) from None
    with lock_file:
        try:
            fcntl.flock(lock_file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock_file.seek(0)
            reason = f"a daemon is already running on it (process {lock_file.read().strip()})"
            raise InvalidInputError.from_issue(database, f"{reason}: stop that one first") from None
        lock_file.truncate(0)
        with suppress(OSError):  # a full disk; the process id is only informative
            os.write(lock_file.fileno(), b"%d\n" % os.getpid())
        yield
