"""A front end other than Slack runs the same commands and role checks, and gets typed results."""

from datetime import date

import pytest

from radshift.model.messages.absences import ReportAbsence
from radshift.model.messages.base import Account, Caller, CommandRejectedError
from radshift.model.messages.planning import UndoLastChange
from tests.support.harness import WARD

ANA = Caller(Account("-", "ana@example.org"))
TUESDAY = date(2027, 1, 12)


def test_sick_call_returns_a_typed_result_and_notifies_the_chief(create_harness):
    harness = create_harness(WARD)
    answer = harness.daemon.dispatcher.dispatch_command(ANA, ReportAbsence(first=TUESDAY))
    assert answer.key == WARD.name
    assert [(item.name, item.first) for item in answer.notice.absences] == [("Ana Ruiz", TUESDAY)]
    vacated = [item.assignment for item in answer.notice.effects if item.needs_coverage]
    assert [(duty.name, duty.day) for duty in vacated] == [("Ana Ruiz", TUESDAY)]
    harness.get_user("chief").expect_message("Ana Ruiz is out", "Approve")
    with pytest.raises(CommandRejectedError, match="Only a chief"):
        harness.daemon.dispatcher.dispatch_command(ANA, UndoLastChange())
