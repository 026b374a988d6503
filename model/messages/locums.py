"""Commands and results for booking outside help."""

from collections.abc import Mapping, Sequence

from radshift.model.messages.base import CoverageCommand, Day, DutyDayId, Prompt
from radshift.model.score import Gap


class OpenLocumForm(CoverageCommand, sent_as="OpenLocumForm"):
    """Opens the form for `BookLocum`, with the open position `gap` selected if it is given."""

    writes = False

    gap: DutyDayId | None = None


class BookLocum(CoverageCommand, sent_as="BookLocum"):
    """Books the outside help `person` for the duty of `gap`, from its day until `last`."""

    gap: DutyDayId
    person: int
    last: Day | None = None


class LocumPrompt(Prompt):
    """Asks which locum to book for which open position."""

    locums: Mapping[int, str]  # names by person id
    gaps: Sequence[Gap]
    selected_gap: str | None
