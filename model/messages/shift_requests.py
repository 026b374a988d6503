"""Commands and results for shift requests and preferences."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from pydantic import ConfigDict

from radshift.model.messages.base import Command, Day, Prompt, Query, Result
from radshift.model.messages.summary import UnmetShiftRequest


class OpenShiftRequestForm(Query, sent_as="AskWish"):
    """Opens the form for `SubmitShiftRequest`."""


class SubmitShiftRequest(Command, sent_as="Wish"):
    """Records a request to work, or not to work, on days that are still to be planned."""

    kind: Literal["want", "avoid"]
    first: Day
    last: Day | None = None
    duty: str | None = None


class AskWhyRequestUnmet(Command, sent_as="WhyNotWish"):
    """Asks why the schedule does not meet the caller's shift request for `day`."""

    day: Day


class OpenPreferencesForm(Query, sent_as="AskPreferences"):
    """Opens the form for `SetPreferences`."""


class SetPreferences(Command, sent_as="SetPreferences"):
    """Saves the caller's preferences."""

    model_config = ConfigDict(extra="allow")  # its fields are the department's own columns


class ShiftRequestsUnmet(Result, stored_as="ShiftRequestsUnmet"):
    """One person's shift requests that a newly published plan does not meet."""

    shift_requests: Sequence[UnmetShiftRequest]


class ShiftRequestPrompt(Prompt):
    """Asks what someone would like to work or to avoid, and when."""

    duties: Sequence[str]  # and tags


class PreferenceField(NamedTuple):
    """One preference that a person may set."""

    key: str
    options: Sequence[str]
    current: str | None  # one of the options


class PreferencesPrompt(Prompt):
    """Asks for a person's long-term preferences."""

    fields: Sequence[PreferenceField]


class PreferencesSaved(Result, stored_as="PreferencesSaved"):
    """Confirms the preferences that are now set."""

    values: Mapping[str, str]  # by key
