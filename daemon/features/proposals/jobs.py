"""The job types of proposals, other than the solver specs."""

from radshift.daemon.core.jobs import Job, QuestionJob


class FindRepairAlternatives(Job, stored_as="FindWaysOut"):
    """Adds alternatives to a repair that leaves a gap or moves many people."""

    proposal: int


class ExplainMove(QuestionJob, stored_as="ExplainMove"):
    """Explains why a proposal moves this person and not another."""

    proposal: int
    move: int  # an index into the summary's changes


class FindCoverChoices(QuestionJob, stored_as="FindCoverChoices"):
    """Lists who could cover each position that a repair deals with."""

    proposal: int
