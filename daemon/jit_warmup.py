"""Compiles the numba kernels in a background process, so that a first plan need not wait."""

import os
import platform
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from threading import Thread
from zlib import crc32

from radshift import model
from radshift.daemon.platform_support import has_posix_support

_MODEL_DIRECTORY = Path(model.__file__).parent
_NICENESS = 19


def compile_in_background() -> subprocess.Popen[bytes] | None:
    """Start a compiler that outlives this process, unless one is running or has finished.

    One file beside numba's cache is the lock, and once a compiler is done, says what it compiled.
    Without POSIX support nothing starts, and the first plan that runs long enough compiles.
    """
    if not has_posix_support():
        return None
    for directory in _list_cache_directories():
        with suppress(OSError):  # try the next directory, as numba does
            directory.mkdir(parents=True, exist_ok=True)
            return _start_compiler(
                directory / f"radshift-{crc32(os.fsencode(_MODEL_DIRECTORY)):08x}.compiled"
            )
    return None


def _start_compiler(path: Path) -> subprocess.Popen[bytes] | None:
    """Start the compiler, unless the file at `path` is locked or has the current fingerprint."""
    import fcntl

    with path.open("a+b") as lock_file:
        try:
            fcntl.flock(lock_file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return None
        lock_file.seek(0)
        if lock_file.read() == _compute_fingerprint():
            return None
        lock_file.truncate(0)
        # As the child's output, the file stays locked until the child ends, however it does.
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.DEVNULL,
            stdout=lock_file,
            stderr=subprocess.DEVNULL,
            env={key: value for key, value in os.environ.items() if not key.startswith("SLACK_")},
            process_group=0,  # out of reach of Ctrl-C
        )
    Thread(target=child.wait, daemon=True).start()  # or a daemon would keep it as a zombie
    return child


def _list_cache_directories() -> list[Path]:
    """Return the cache directories that numba tries, without its one-second import."""
    configured = os.environ.get("NUMBA_CACHE_DIR")
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    defaults = [_MODEL_DIRECTORY / "engine" / "search" / "__pycache__", Path(home) / "numba"]
    return [Path(configured), *defaults] if configured else defaults


def _compute_fingerprint() -> bytes:
    """Hash what invalidates numba's cache: the sources, numba, Python and the host."""
    numba = find_spec("numba")
    files = [
        *_MODEL_DIRECTORY.glob("engine/*/**/*.py"),
        *([Path(numba.origin or "")] if numba else []),
    ]
    modification_times = sorted(path.stat().st_mtime_ns for path in files)
    return b"%08x" % crc32(repr((modification_times, sys.version, platform.node())).encode())


def _compile_kernels() -> None:
    os.nice(_NICENESS)
    fingerprint = _compute_fingerprint()
    from radshift.model.solve import compile_kernels

    compile_kernels()
    sys.stdout.buffer.write(fingerprint)


if __name__ == "__main__":
    _compile_kernels()
