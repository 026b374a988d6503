"""Exponential backoff, for every loop that retries a call to a remote service."""


class ExponentialBackoff:
    """Retry delays that start at `initial_seconds` and double up to `max_seconds`."""

    def __init__(self, initial_seconds: float, max_seconds: float) -> None:
        self._initial_seconds = min(initial_seconds, max_seconds)
        self._max_seconds = max_seconds
        self._next_seconds = self._initial_seconds

    def take_delay(self, min_seconds: float = 0) -> float:
        """Return the seconds to wait before the next attempt, and double the delay after it.

        `min_seconds` is the server's Retry-After, which may exceed `max_seconds`.
        """
        delay_seconds = self._next_seconds
        self._next_seconds = min(2 * delay_seconds, self._max_seconds)
        return max(delay_seconds, min_seconds)

    def reset(self) -> None:
        """Start again from the initial delay. Call this after a successful attempt."""
        self._next_seconds = self._initial_seconds
