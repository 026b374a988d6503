"""Per-client rate limiting for page requests."""

import time

from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter
from werkzeug.exceptions import TooManyRequests


class RateLimiter:
    """Counts each client's requests by the minute, in memory."""

    def __init__(self, *, authenticated_limit: int = 900, anonymous_limit: int = 120) -> None:
        self.authenticated_limit = (
            authenticated_limit  # requests a minute from one person, or on one board link
        )
        self.anonymous_limit = anonymous_limit  # from one address that has shown no valid token
        self._limiter = FixedWindowRateLimiter(MemoryStorage())

    def record_request(self, client: str, max_per_minute: int) -> None:
        """Count a request by `client`, and raise `TooManyRequests` above `max_per_minute`."""
        limit = RateLimitItemPerMinute(max_per_minute)
        if not self._limiter.hit(limit, client):
            reset_time = self._limiter.get_window_stats(limit, client).reset_time
            wait_seconds = max(1, round(reset_time - time.time()))
            raise TooManyRequests(
                f"That is over {max_per_minute} requests in a minute, so this one was not "
                f"carried out. Please try again in {wait_seconds} s.",
                retry_after=wait_seconds,
            )
