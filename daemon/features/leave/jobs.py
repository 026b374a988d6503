"""The job types of leave."""

from radshift.daemon.core.jobs import Job


class AssessLeave(Job, stored_as="WeighLeave"):
    """Computes the impact of granting a leave request, then sends it to the approvers."""

    request: int


class ReassessLeave(Job, stored_as="ReweighLeave"):
    """Recomputes the impact of granting a leave request, and updates its cards."""

    request: int


class RecheckLeave(Job, stored_as="RecheckLeave"):
    """Recomputes a stale impact, then carries out the grant that `approver` has asked for."""

    request: int
    approver: int
    warnings_checksum: str
    corrects_past: bool
