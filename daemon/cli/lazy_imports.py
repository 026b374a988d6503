"""The command line's only deferred imports, which keep `--help` and light commands fast."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any


def import_lazily(target: str) -> Callable[..., Any]:
    """Return a proxy for the function `target`, written as "package.module:function".

    The module is imported at the first call.
    """

    def call_target(*args: object, **kwargs: object) -> Any:
        return resolve_name(target)(*args, **kwargs)

    return call_target
