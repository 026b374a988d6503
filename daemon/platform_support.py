"""The daemon's requirements on the operating system. The offline commands have none."""

from radshift.config.errors import InvalidInputError


def has_posix_support() -> bool:
    """Whether the system has file locks that a child inherits, and process groups."""
    try:
        import fcntl  # noqa: F401
    except ImportError:
        return False
    return True


def require_posix_support() -> None:
    """Raise BadInput if the daemon cannot run on this operating system."""
    if not has_posix_support():
        raise InvalidInputError.from_issue(
            "radshift",
            "serve, demo and restore require POSIX file locks and process groups: run them on "
            "Linux, or under WSL on Windows",
        )
