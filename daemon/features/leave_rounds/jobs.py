"""The job types of leave rounds."""

from radshift.daemon.core.jobs import Job


class AllocateBids(Job, stored_as="AllocateBids"):
    """Allocates the bids of a round, for the chiefs to review."""

    round: int


class PublishBids(Job, stored_as="PublishBids"):
    """Checks the reviewed allocation against the present inputs, and grants it if it fits."""

    round: int
    approver: int
