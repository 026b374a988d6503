"""Input size limits. A file that exceeds one is rejected before it is processed."""

from radshift.config.errors import InvalidInputError

MAX_FILE_BYTES = 50_000_000
MAX_SETTINGS_BYTES = 5_000_000  # department.toml
MAX_UNPACKED_BYTES = 150_000_000  # a workbook is a zip archive
MAX_ROWS = 1_000_000
MAX_COLUMNS = 4_000
MAX_CELLS = 10_000_000  # in one file, with the empty ones between
MAX_PEOPLE = 3_000
MAX_DUTIES = 3_000
MAX_DAYS = 3_700  # in a period, a schedule or a request
MAX_REQUESTED_DAYS = 2_000_000  # over all requests
MAX_RANGE_DAYS = 190  # in one row or event of a schedule, such as a rotation
MAX_ENTRIES = 10_000_000  # in a schedule, once its ranges are spelt out
MAX_EVENTS = 200_000  # in a calendar file, with their recurrences
MAX_EVENT_DAYS = 2_000_000  # that those events last, or that their recurrence rules scan


def check_limit(location: str, count: float, limit: int, unit: str, hint: str) -> None:
    """Raise `InvalidInputError` at `location` if `count`, in `unit`, exceeds `limit`."""
    if count > limit:
        raise InvalidInputError.from_issue(
            location, f"has more than the limit of {limit:,} {unit}: {hint}"
        )
