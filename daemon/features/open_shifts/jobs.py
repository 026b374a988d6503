"""The job types of open shifts."""

from radshift.daemon.core.jobs import QuestionJob


class ListClaimants(QuestionJob, stored_as="ListTakers"):
    """Finds everyone who could take an open shift, and offers it to them."""

    offer: int
