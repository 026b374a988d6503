"""The result type of the checks of `radshift doctor`."""

from typing import Literal, NamedTuple


class Diagnosis(NamedTuple):
    """The result of one check."""

    severity: Literal["ok", "note", "MEND"]
    subject: str
    text: str
