"""numba's decorators with this project's settings, keeping each function's type."""

import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar, cast
from zlib import crc32

import numba
from numba.core import event

from radshift.model.engine.search.compilations import COMPILATIONS

F = TypeVar("F", bound=Callable[..., object])

# No "nnan" or "ninf": infinity stands for what is forbidden. No _nrt: kernels allocate nothing,
# and so need no reference counts.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"nsz", "contract"}, "_nrt": False}


class _CompilationListener(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        COMPILATIONS.active_count += 1
        with COMPILATIONS.pause_lock:
            pass

    def on_end(self, _: object) -> None:
        COMPILATIONS.active_count -= 1


event.register("numba:compile", _CompilationListener())


def kernel(function: F) -> F:
    """Compile a function to machine code that is cached on disk and runs without the GIL."""
    # numba notices edits to a function's own file only, not to what it calls in other files.
    function.__qualname__ += _compute_fingerprint(Path(inspect.getfile(function)).parent)
    try:
        return cast(F, numba.njit(**_OPTIONS, cache=True)(function))
    except RuntimeError:  # no cache directory is writable
        return cast(F, numba.njit(**_OPTIONS)(function))


def inlined(function: F) -> F:
    """Compile a part of a kernel, which is only ever called from compiled code."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    return cast(F, numba.njit(**_OPTIONS, **options)(function))


@cache
def _compute_fingerprint(directory: Path) -> str:
    """Hash the source files in `directory` and in this module's directory.

    That includes files without kernels, whose constants and tuple layouts are compiled in.
    """
    paths = sorted({*directory.glob("*.py"), *Path(__file__).parent.glob("*.py")})
    return f"_{crc32(b''.join(path.read_bytes() for path in paths)):08x}"
