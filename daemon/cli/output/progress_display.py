"""The rich display behind `ProgressBar`."""

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn


def start_display(label: str, total_seconds: float | None) -> Progress:
    """Show a transient bar on standard error. It is indeterminate without `total_seconds`."""
    display = Progress(
        TextColumn(label),
        BarColumn(),
        TextColumn("{task.completed:.0f} s"),
        TextColumn("{task.description}"),
        console=Console(stderr=True),
        transient=True,
    )
    display.add_task("", total=total_seconds)
    display.start()
    return display
