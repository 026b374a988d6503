"""The job types of swaps."""

from datetime import date

from radshift.daemon.core.jobs import QuestionJob


class ListSwaps(QuestionJob, stored_as="ListSwaps"):
    """Finds the colleagues who could take one of the asker's duties, or swap for it."""

    day: date
    duty: str
    colleague: int | None = None
