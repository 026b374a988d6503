"""Sends an alert without the outbox, for when the database can't be written."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed

from radshift.bot.notifications.channel import NotificationChannel
from radshift.model.messages.routes import Route


class DirectSender:
    """Sends a text once on each route, with no retry."""

    def __init__(self, channels: Iterable[NotificationChannel]) -> None:
        self._channels = {channel.name: channel for channel in channels}

    def send_text(self, routes: Sequence[Route], text: str) -> bool:
        """Send `text` on all `routes` concurrently. Return True as soon as one has accepted it."""
        executor = ThreadPoolExecutor(len(routes) or 1, "direct")
        futures = [
            executor.submit(self._channels[name].send_directly, address, text)
            for name, address in routes
            if name in self._channels
        ]
        executor.shutdown(wait=False)
        return any(future.result() for future in as_completed(futures))
