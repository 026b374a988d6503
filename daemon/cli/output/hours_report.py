"""People's hours against the limits, for the terminal."""

from collections.abc import Iterator

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from radshift.daemon.cli.output.terminal import format_decimal
from radshift.model.reporting.duty_hours import DutyHours


def format_hours_report(hours: DutyHours) -> Iterator[str]:
    """Yield a table of each person's worst value per limit, and who violates a limit."""
    headers = ["Hours", *hours.metric_labels]
    columns = (Column(Text(header), justify="right") for header in headers)
    table = Table(Column("Name", no_wrap=True), *columns, box=box.SIMPLE_HEAD)
    for person in hours.people:
        readings = map(person.usage_by_rule.get, hours.metric_labels)
        cells = (format_decimal(reading.value, 1) if reading else "" for reading in readings)
        table.add_row(Text(person.name), format_decimal(person.total, 1), *cells)
    console = Console()
    with console.capture() as capture:
        console.print(table)
    yield capture.get()
    violators = [person for person in hours.people if person.violated_rules]
    for person in violators:
        yield f"{person.name} is outside: {'; '.join(person.violated_rules)}."
    if not hours.metric_labels:
        yield "No rule limits hours or rest by the clock."
    elif not violators:
        yield "Everyone is within every limit."
