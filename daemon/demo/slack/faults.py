"""Fault injection for the fake Slack's Web API."""

import math
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field

# The calls a minute that Slack's rate tiers promise.
RATE_TIERS = {
    20: ("users.list",),
    50: (
        *("chat.update", "users.conversations", "users.lookupByEmail", "conversations.open"),
        *("conversations.info", "conversations.history", "conversations.replies"),
    ),
    100: (
        *("users.info", "views.open", "views.update", "views.publish"),
        *("files.getUploadURLExternal", "files.completeUploadExternal"),
    ),
}


@dataclass
class InjectedFault:
    """An error that the next calls of one method will get."""

    method: str
    error: str
    remaining_count: float
    containing: str
    retry_after: int


@dataclass
class FaultInjector:
    """Counts the API calls, and decides which of them fail."""

    is_down: bool = False  # every call is cut off unanswered
    enforces_rate_limits: bool = False  # whether calls are held to RATE_TIERS
    # By method, in place of its tier: (call count, window in seconds). Slack allows a distributed
    # app (1, 60) for conversations.history.
    rate_overrides: dict[str, tuple[int, float]] = field(default_factory=dict)
    call_counts: Counter[str] = field(default_factory=Counter)
    _pending_faults: list[InjectedFault] = field(default_factory=list)
    _allowed_at: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))

    def inject_error(
        self,
        method: str,
        error: str,
        *,
        times: float = 1,
        containing: str = "",
        retry_after: int = 1,
    ) -> None:
        """Fail the next `times` calls of `method` ("*" for any, "upload" for a file's bytes).

        `error` is one of Slack's codes, an HTTP status such as "503", or "lost_reply": the call is
        executed and the connection drops. Only calls whose arguments include `containing` fail.
        """
        self._pending_faults.append(InjectedFault(method, error, times, containing, retry_after))

    def clear(self) -> None:
        self.is_down = False
        self._pending_faults.clear()

    def take_fault(self, method: str, arguments: object) -> InjectedFault | None:
        """Count a call, and return the fault that it should meet, if any."""
        self.call_counts[method] += 1
        for fault in self._pending_faults:
            is_match = fault.method in (method, "*") and fault.containing in str(arguments)
            if is_match and fault.remaining_count > 0:
                fault.remaining_count -= 1
                return fault
        is_limited = self.enforces_rate_limits or method in self.rate_overrides
        return self._check_rate_limit(method) if is_limited else None

    def _check_rate_limit(self, method: str) -> InjectedFault | None:
        max_calls = next(
            (max_calls for max_calls, methods in RATE_TIERS.items() if method in methods), None
        )
        max_calls, window_seconds = self.rate_overrides.get(method, (max_calls, 60))
        now, call_times = time.monotonic(), self._allowed_at[method]
        if (
            max_calls
            and len(call_times) >= max_calls
            and (wait_seconds := call_times[-max_calls] + window_seconds - now) > 0
        ):
            return InjectedFault(method, "ratelimited", 0, "", math.ceil(wait_seconds))
        call_times.append(now)
        return None
