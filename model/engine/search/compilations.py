"""Tracks numba's compilations in this process, without importing numba."""

import sys
from dataclasses import dataclass, field
from threading import Lock


@dataclass
class CompilationState:
    """The functions that are being compiled, rather than loaded from the cache on disk."""

    active_count: int = 0
    # While this is held the compiler waits at its next function, and so leaves the GIL alone.
    pause_lock: Lock = field(default_factory=Lock)


COMPILATIONS = CompilationState()


def is_compiling() -> bool:
    """Return whether numba is compiling in any thread right now."""
    return COMPILATIONS.active_count > 0


def is_numba_loaded() -> bool:
    """Return whether this process has imported numba, which takes about a second."""
    return "numba" in sys.modules
