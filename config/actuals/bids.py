"""Reads the bids of a leave round, and reads and writes the table of their outcomes."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from radshift.config.errors import InvalidInputError, ValidationIssues
from radshift.config.folder import DepartmentConfig
from radshift.config.io.files import read_sheets
from radshift.config.io.table import Row, Table
from radshift.config.io.values import parse_boolean
from radshift.config.tables.sources import select_table_sheet
from radshift.config.writing.tables import serialize_csv
from radshift.model.analysis.leave.bids import MAX_BIDS_PER_PERSON, MAX_ROUND_DAYS, Bid, BidOutcome

BID_COLUMNS = ("Name", "From", "To", "Rank")


def parse_bids(file: str, data: bytes, config: DepartmentConfig) -> list[Bid]:
    """Parse the bids in `data`. A range that a person lists twice keeps its better rank."""
    issues = ValidationIssues()
    table = _read_table(file, data, BID_COLUMNS, config, issues)
    bids = sorted((bid for _, bid in _iterate_bids(table, config.find_person)), reverse=True)
    issues.raise_errors()
    bids = sorted({(bid.name, bid.first, bid.last): bid for bid in bids}.values())
    if not bids:
        raise InvalidInputError.from_issue(file, "has no bids: add a row for each choice")
    first, last = min(bid.first for bid in bids), max(bid.last for bid in bids)
    if (last - first).days >= MAX_ROUND_DAYS:
        raise InvalidInputError.from_issue(
            file, f"runs from {first} to {last}, over {MAX_ROUND_DAYS} days: check the years"
        )
    name, count = Counter(bid.name for bid in bids).most_common(1)[0]
    if count > MAX_BIDS_PER_PERSON:
        raise InvalidInputError.from_issue(
            file, f"has {count} bids of {name}: the limit is {MAX_BIDS_PER_PERSON} for each person"
        )
    return bids


def parse_outcomes(file: str, data: bytes, config: DepartmentConfig) -> list[BidOutcome]:
    """Parse a table that `serialize_outcomes` wrote. It may name people who have since left."""
    issues = ValidationIssues()
    table = _read_table(file, data, (*BID_COLUMNS, "Granted"), config, issues)
    outcomes = [
        BidOutcome(bid, bool(row.parse_optional("Granted", parse_boolean)))
        for row, bid in _iterate_bids(table, str)
    ]
    issues.raise_errors()
    return outcomes


def serialize_outcomes(outcomes: Iterable[BidOutcome]) -> bytes:
    rows = (
        (bid.name, bid.first, bid.last, bid.rank, "yes" if is_granted else "no", conflict)
        for bid, is_granted, conflict in outcomes
    )
    return serialize_csv((*BID_COLUMNS, "Granted", "Reason"), rows)


def _read_table(
    file: str,
    data: bytes,
    columns: tuple[str, ...],
    config: DepartmentConfig,
    issues: ValidationIssues,
) -> Table:
    sheet = select_table_sheet(file, read_sheets(file, data, config.file_settings), "bids")
    return Table.from_sheet(sheet, columns, config.file_settings, issues)


def _iterate_bids(table: Table, resolve_name: Callable[[str], str]) -> Iterator[tuple[Row, Bid]]:
    dates = table.create_date_reader("From", "To")
    for row in table.rows:
        name = row.parse_required("Name", resolve_name)
        first = row.parse_required("From", dates.parse_date)
        last = row.parse_optional("To", dates.parse_date) or first
        rank = row.parse_required("Rank", table.number_reader.parse_count)
        if rank is not None and not 1 <= rank <= MAX_BIDS_PER_PERSON:
            row.add_issue("Rank", f"{rank} is no rank: write 1 to {MAX_BIDS_PER_PERSON}")
        elif first and last and last < first:
            row.add_issue("To", f"To, {last}, is before From, {first}: correct one of them")
        elif name and first and last and rank:
            yield row, Bid(name, rank, first, last)
