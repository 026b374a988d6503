"""The message relay of the transactional outbox pattern. Each channel has its own relay.

Messages to one address go out in order, and no address blocks another. Updates (revisions and home
pages) alert nobody: they yield to new messages, and only the newest for each target is sent. A
failed message is retried with exponential backoff.
"""

import logging
import math
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from queue import SimpleQueue

from radshift.bot.backoff import ExponentialBackoff
from radshift.bot.notifications.channel import (
    DeliveryOutcome,
    NotificationChannel,
    RejectedDeliveryError,
    TransientDeliveryError,
)
from radshift.bot.notifications.outbox import Outbox, PendingMessage
from radshift.storage.database import DatabaseUnavailableError

log = logging.getLogger(__name__)

UNDELIVERABLE_ALERT = "A message for {address} could not be sent. The daemon's log says why."


@dataclass(frozen=True)
class RelayParams:
    """How many messages the relay sends at once, and how it retries."""

    thread_count: int = 4
    poll_delay_per_message_seconds: float = 0.0005  # so that a long outbox is read less often
    initial_backoff_seconds: float = 0.25  # doubles with each retry
    max_backoff_seconds: float = 30.0
    max_server_errors: int = 5  # after these, later messages overtake the failing one
    alert_interval_seconds: float = 24 * 3600  # before the same alert is repeated
    max_updates_per_batch: int = 2  # also the most that can precede a post to the same address
    stall_seconds: float = 120  # a post that has failed for this long fails the health check


@dataclass
class RetryState:
    """The state of a message whose delivery has failed and will be retried."""

    is_update: bool
    delays: ExponentialBackoff
    retry_at: float = 0  # on the monotonic clock
    server_error_count: int = 0
    rejection_code: str | None = None  # if a rejection is what the message waits for
    started_at: float = field(default_factory=time.monotonic)


class OutboxRelay:
    """Delivers one channel's outbox messages from background threads, until it is stopped."""

    def __init__(
        self, channel: NotificationChannel, outbox: Outbox, parameters: RelayParams | None = None
    ) -> None:
        self._parameters = parameters or RelayParams()
        self._channel = channel
        self._outbox = outbox
        self._wakeup = threading.Event()
        self._stopping = threading.Event()
        self._batches: SimpleQueue[list[PendingMessage]] = SimpleQueue()
        self._busy_addresses: set[str] = set()
        self._retry_states: dict[int, RetryState] = {}
        self._unstored_outcomes: dict[int, DeliveryOutcome] = {}  # delivered, but not yet marked
        self._alert_times: dict[str, float] = {}  # when each alert was last raised
        self._threads = [
            threading.Thread(target=target, name="relay", daemon=True)
            for target in (self._poll_outbox, *[self._send_batches] * self._parameters.thread_count)
        ]

    @property
    def health_error(self) -> str | None:
        """Why messages are not being delivered, or None if they are."""
        states = self._retry_states.copy().values()
        if codes := sorted({state.rejection_code for state in states if state.rejection_code}):
            return f"messages wait, as {self._channel.label} refuses them ({', '.join(codes)})"
        timeout = self._parameters.stall_seconds
        if any(
            not state.is_update and time.monotonic() - state.started_at > timeout
            for state in states
        ):
            return f"a message has failed for over {timeout:g} seconds; the log says why"
        return None

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def wake(self) -> None:
        """Make the relay read the outbox now, and not at its next poll."""
        self._wakeup.set()

    def stop(self) -> None:
        """Stop within two seconds.

        An interrupted message is marked as attempted, so its channel can check for a duplicate.
        """
        self._stopping.set()
        self.wake()
        for _ in range(self._parameters.thread_count):
            self._batches.put([])
        deadline = time.monotonic() + 2
        for thread in self._threads:
            if thread.is_alive():
                thread.join(max(0, deadline - time.monotonic()))

    def _poll_outbox(self) -> None:
        while not self._stopping.is_set():
            self._wakeup.clear()
            waiting_count = 0
            try:
                waiting_count = self._queue_batches()
            except DatabaseUnavailableError as error:
                log.warning("the outbox waits for the database: %s", error)
            except Exception:
                log.exception("can't read the outbox")
            self._stopping.wait(
                min(waiting_count * self._parameters.poll_delay_per_message_seconds, 1)
            )
            self._wakeup.wait(self._parameters.initial_backoff_seconds if self._retry_states else 1)

    def _queue_batches(self) -> int:
        """Queue a batch for each idle address, updates last. Return the pending message count."""
        # Copied before the outbox is read, or a message sent in between would go out twice.
        busy_addresses = set(self._busy_addresses)
        pending_messages = self._outbox.list_pending(self._channel.name)
        by_address: dict[str, list[PendingMessage]] = defaultdict(list)
        for pending in pending_messages:
            if pending.address not in busy_addresses:
                by_address[pending.address].append(pending)
        batches = [self._select_batch(self._coalesce_updates(m)) for m in by_address.values()]
        for batch in sorted(filter(None, batches), key=_has_only_updates):
            # Updates take only idle threads, so the next post never queues behind their backlog.
            if (
                _has_only_updates(batch)
                and len(self._busy_addresses) >= self._parameters.thread_count
            ):
                break
            self._busy_addresses.add(batch[0].address)
            self._batches.put(batch)
        return len(pending_messages)

    def _coalesce_updates(self, messages: list[PendingMessage]) -> list[PendingMessage]:
        """Mark one address's superseded updates as sent, and return its other messages."""
        newest_ids = {(m.replaces_id, m.is_home): m.id for m in messages if m.is_update}
        remaining = []
        for pending in messages:
            if pending.is_update and pending.id != newest_ids[pending.replaces_id, pending.is_home]:
                self._outbox.mark_sent(pending.id, None)
                self._discard_attempts(pending)
            else:
                remaining.append(pending)
        return remaining

    def _select_batch(self, messages: list[PendingMessage]) -> list[PendingMessage]:
        """Return those of one address's messages to try next, oldest first."""
        posts = [pending for pending in messages if not pending.is_update]
        has_due_post = any(self._iterate_due(posts))
        unsent_ids = {pending.id for pending in posts}
        updates = [
            pending
            for pending in self._iterate_due([m for m in messages if m.is_update])
            if pending.replaces_id not in unsent_ids
            and not (has_due_post and pending.was_attempted)
        ]
        updates = updates[: self._parameters.max_updates_per_batch]
        return sorted([*posts, *updates] if has_due_post else updates)

    def _iterate_due(self, batch: list[PendingMessage]) -> Iterator[PendingMessage]:
        """Yield those of one address's messages that may be tried now.

        It stops at a post that has failed, before or since it was yielded, to keep posts in order.
        """
        for pending in batch:
            state = self._retry_states.get(pending.id)
            if state is None or state.retry_at <= time.monotonic():
                yield pending
            state = None if pending.is_update else self._retry_states.get(pending.id)
            if state and state.server_error_count < self._parameters.max_server_errors:
                return

    def _send_batches(self) -> None:
        """Send one batch after another, each in order. An empty batch ends the thread."""
        while batch := self._batches.get():
            for pending in self._iterate_due(batch):
                if self._stopping.is_set():
                    return
                self._attempt_delivery(pending)
            self._busy_addresses.discard(batch[0].address)
            self.wake()

    def _attempt_delivery(self, pending: PendingMessage) -> None:
        """Try one message, and schedule a retry if it is still pending afterwards."""
        try:
            if self._deliver_message(pending):
                self._discard_attempts(pending)
            else:
                self._schedule_retry(pending)
        except TransientDeliveryError as error:
            log.warning("message %d waits: %s", pending.id, error)
            self._get_retry_state(pending).server_error_count += error.is_server_error
            self._schedule_retry(pending, error.retry_after_seconds)
        except DatabaseUnavailableError as error:
            log.warning("message %d waits for the database: %s", pending.id, error)
            self._schedule_retry(pending)
        except Exception:
            log.exception("the outcome of message %d could not be stored", pending.id)
            self._schedule_retry(pending)

    def _deliver_message(self, pending: PendingMessage) -> bool:
        """Send a message and store the outcome. Return False if it is still pending."""
        try:
            outcome = self._send_once(pending)
        except (TransientDeliveryError, DatabaseUnavailableError):
            raise
        except RejectedDeliveryError as rejection:
            if not (rejection.is_permanent and self._outbox.escalate_message(pending.id)):
                self._alert_chiefs(pending, rejection.alert)
            if rejection.is_permanent:
                self._outbox.mark_failed(pending.id, rejection.code)
            else:
                self._mark_blocked(pending, rejection.code)
            return rejection.is_permanent
        except Exception as error:
            log.exception("message %d can't be built", pending.id)
            self._alert_chiefs(pending, UNDELIVERABLE_ALERT.format(address=pending.address))
            self._outbox.mark_failed(pending.id, type(error).__name__)
        else:
            self._alert_chiefs(pending, outcome.alert)
            if outcome.is_muted:
                self._outbox.escalate_message(pending.id)
            self._outbox.mark_sent(pending.id, outcome.receipt)
        return True

    def _send_once(self, pending: PendingMessage) -> DeliveryOutcome:
        """Deliver a message, unless an earlier attempt did and only failed to store its outcome."""
        if pending.id not in self._unstored_outcomes:
            notification = self._outbox.begin_attempt(pending.id)
            if notification is None:
                return DeliveryOutcome()
            self._unstored_outcomes[pending.id] = self._channel.deliver_notification(notification)
        return self._unstored_outcomes[pending.id]

    def _discard_attempts(self, pending: PendingMessage) -> None:
        self._retry_states.pop(pending.id, None)
        self._unstored_outcomes.pop(pending.id, None)
        self._channel.discard_state(pending.id)

    def _get_retry_state(self, pending: PendingMessage) -> RetryState:
        delays = ExponentialBackoff(
            self._parameters.initial_backoff_seconds, self._parameters.max_backoff_seconds
        )
        return self._retry_states.setdefault(pending.id, RetryState(pending.is_update, delays))

    def _mark_blocked(self, pending: PendingMessage, code: str) -> None:
        """Record the rejection `code`, for /healthz and for `radshift doctor`."""
        state = self._get_retry_state(pending)
        if state.rejection_code != code:
            self._outbox.mark_blocked(pending.id, code)
            state.rejection_code = code

    def _schedule_retry(self, pending: PendingMessage, min_delay_seconds: float = 0) -> None:
        state = self._get_retry_state(pending)
        state.retry_at = time.monotonic() + state.delays.take_delay(min_delay_seconds)

    def _alert_chiefs(self, pending: PendingMessage, text: str) -> None:
        """Send `text` to the chiefs, unless it is empty or they were sent the same recently."""
        elapsed_seconds = time.monotonic() - self._alert_times.get(text, -math.inf)
        if text and elapsed_seconds > self._parameters.alert_interval_seconds:
            log.warning(text)
            self._outbox.alert_chiefs(pending.id, text)
            self._alert_times[text] = time.monotonic()


def _has_only_updates(batch: list[PendingMessage]) -> bool:
    return all(pending.is_update for pending in batch)
