"""The job types of shift requests."""

from datetime import date

from radshift.daemon.core.jobs import QuestionJob


class ExplainShiftRequest(QuestionJob, stored_as="ExplainWish"):
    """Explains why the published schedule does not meet the asker's shift request for `day`."""

    day: date
