"""The progress bar of a search, on a terminal's standard error."""

import sys
from typing import TYPE_CHECKING

from radshift.daemon.cli.lazy_imports import import_lazily
from radshift.daemon.cli.output.terminal import format_decimal
from radshift.model.solution import Progress

if TYPE_CHECKING:
    from rich import progress

    from radshift.daemon.cli.output.progress_display import start_display
else:
    start_display = import_lazily("radshift.daemon.cli.output.progress_display:start_display")


class ProgressBar:
    """Appears at the first `refresh`, so that a quick search never imports rich."""

    def __init__(self, label: str, total_seconds: float | None):
        self._label, self._total_seconds = label, total_seconds
        self._description = ""
        self._display: progress.Progress | None = None

    def record_best(self, best: Progress) -> None:
        """Record the best result so far for the next `refresh`. Any thread may call it."""
        gaps = f", {best.uncovered_count} uncovered" if best.uncovered_count else ""
        self._description = f"best {format_decimal(best.objective)}{gaps} (Ctrl-C keeps it)"

    def refresh(self, elapsed_seconds: float, *, is_stopping: bool) -> None:
        if not sys.stderr.isatty():
            return
        self._display = display = self._display or start_display(self._label, self._total_seconds)
        text = "stopping (Ctrl-C again gives it all up)" if is_stopping else self._description
        display.update(display.task_ids[0], completed=elapsed_seconds, description=text)

    def close(self) -> None:
        if self._display:
            self._display.stop()
