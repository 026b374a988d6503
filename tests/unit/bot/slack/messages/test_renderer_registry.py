"""Slack can show every result."""

from radshift.bot.slack.render import RENDERERS
from radshift.model.messages.absences import AbsenceRecorded
from radshift.model.messages.base import Prompt, Result


def test_every_result_has_a_slack_renderer():
    result_types = {*Result.__subclasses__(), *Prompt.__subclasses__()} - {Prompt}
    assert AbsenceRecorded in result_types
    assert result_types == set(RENDERERS)
