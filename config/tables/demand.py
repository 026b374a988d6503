"""The demand table: how many people a duty needs on given dates."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Literal

from radshift.config.io.table import Row, Table
from radshift.config.io.words import Vocabulary, normalize_key
from radshift.model.department.calendar import DayToken
from radshift.model.department.duty import CoverageOverride, Duty

COLUMNS = ("Date", "Duty", "Need")
_DemandValues = tuple[int, int | Literal["any"] | None, float | None, float | None]


def apply_demand(table: Table, duties: Iterable[Duty], names: Vocabulary) -> tuple[Duty, ...]:
    """Return `duties` with the dated coverage in `table` added. `names` resolves duty names."""
    table.find_extra_columns((*COLUMNS, "Max", "Gap penalty", "Extra penalty"))
    dates = table.create_date_reader("Date")
    first_rows: dict[tuple[date, str], Row] = {}
    days: dict[str, dict[_DemandValues, list[date]]] = defaultdict(lambda: defaultdict(list))
    ranges: dict[str, list[CoverageOverride]] = defaultdict(list)
    for row in table.rows:
        span, duty = (
            row.parse_required("Date", dates.parse_range),
            row.parse_required("Duty", names.resolve_word),
        )
        values = _parse_values(row)
        if not (span and duty and values):
            continue
        if (day := span[0]) != span[1]:
            ranges[duty] += _build_overrides({values: [span]})
            continue
        if (earlier := first_rows.setdefault((day, duty), row)) != row:
            row.add_issue(
                "Date", f"{duty} on {day} is also in row {earlier.row_index + 1}: keep one"
            )
        days[duty][values].append(day)
    return tuple(
        duty.model_copy(
            update={"on": (*duty.on, *ranges[duty.name], *_build_overrides(days[duty.name]))}
        )
        for duty in duties
    )


def _parse_values(row: Row) -> _DemandValues | None:
    numbers = row.table.number_reader
    need = row.parse_required("Need", numbers.parse_count)
    max_count: int | Literal["any"] | None
    max_count = (
        "any"
        if normalize_key(row.get_text("Max")) == "any"
        else row.parse_optional("Max", numbers.parse_count)
    )
    gap_penalty, extra_penalty = (
        row.parse_optional("Gap penalty", numbers.parse_amount),
        row.parse_optional("Extra penalty", numbers.parse_amount),
    )
    if need is not None and isinstance(max_count, int) and max_count < need:
        row.add_issue("Max", f"Max {max_count} is below Need {need}: raise Max")
    return None if need is None else (need, max_count, gap_penalty, extra_penalty)


def _build_overrides(days: Mapping[_DemandValues, Sequence[DayToken]]) -> list[CoverageOverride]:
    return [
        CoverageOverride(
            days=tuple(dates),
            need=need,
            max=max_count,
            gap_penalty=gap_penalty,
            extra_penalty=extra_penalty,
        )
        for (need, max_count, gap_penalty, extra_penalty), dates in days.items()
    ]
