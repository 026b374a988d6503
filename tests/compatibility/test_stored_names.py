"""The names stored in posted buttons, queued jobs and proposals. Only add to these lists."""

from datetime import date

import pytest

from radshift.daemon.core import proposal_specs as requests
from radshift.daemon.features.shift_requests.jobs import ExplainShiftRequest
from radshift.daemon.wiring.handlers import REGISTRY
from radshift.model.messages.base import Command
from radshift.model.messages.registry import COMMAND_TYPES, MODULES

COMMANDS = """
OpenLocumForm(gap) BookLocum(gap,person,last)
Sick(text,about,zone) AskAbsence() ReportAbsence(first,last,part,person,since,until)
CorrectAbsence(person,spans,absences) TakeBack(absences) CorrectReturn(absences)
ComeBack(person) Resume(person,request) AskClosure() ReportClosure(scanner,first,last,since,until)
ApproveWithoutEdits(proposal)
Reopen(closure) Approve(proposal) Reject(proposal) AnotherOption(proposal) StartOver(proposal)
ShowCoverChoices(proposal) ApproveCoverChoice(proposal,choice) ShowDetails(proposal)
RuleOut(proposal,move) TakeWayOut(proposal,way) ShowMoves(proposal,first) ShowProposal(proposal)
WhyMoved(proposal,move) Confirm(move) StepIn(proposal) Decline(move,day) AcceptAfterAll(move)
AskPlan() Plan(day,count,layer) UseThisOne(start)
Repair(day,proposal) FillGaps(day,last) AskEdit() Edit(action,person,day,duty,instead_of) Undo()
Upload(file_id,filename,url) ApplyUpload(upload) DiscardUpload(upload) AskSwap()
ChangeFolder(part,name,kind,changes,remove,seal)
FindSwaps(give,colleague) OfferSwap(swap) AcceptSwap(swap) DeclineSwap(swap) WithdrawSwap(swap)
OfferShift(gap) Claim(offer) WithdrawOffer(offer) AskLeave() RequestLeave(first,last,half)
OpenEndLeaveForm(request) EndLeave(request,last)
DecideLeave(request,grant,corrects_past,warnings_checksum) WaitlistLeave(request)
OpenRound(first,last,deadline) SubmitBids(round,bids) AllocateRound(round) CancelRound(round)
AdjustRound(round,granted,publish)
ShowLeave(request) AskWish() Wish(kind,first,last,duty)
WithdrawRequest(request) WhyNotWish(day) AskPreferences() SetPreferences() Help() Chat(text)
ShowHome() ShowPerson(about) ShowDay(when) ShowNow(duty) ShowWeek() ShowPending() ShowLinks()
RevokeLinks(shared) SendWorkbook() OpenDesk() EndSession(session) RevokeBoardLink()
IssueSignInLink(person)
IssueSwitchboardLink()
"""
JOBS = """
Ask(start,end,reason,author,escalated,ruled_out,other_than,retry_count) FindWaysOut(proposal)
FindCoverChoices(asker,proposal)
WeighLeave(request) ExplainMove(asker,proposal,move) ExplainWish(asker,day)
ListSwaps(asker,day,duty,colleague) ListTakers(asker,offer) InspectUpload(asker,filename,url)
UseUpload(asker,upload) ReweighLeave(request)
AllocateBids(round) PublishBids(round,approver)
RecheckLeave(request,approver,warnings_checksum,corrects_past)
CompleteDraft(asker,draft,afresh) ReconcileRestore(lines)
"""
DAYS = {"start": "2027-01-11", "end": "2027-01-15"}
DUTY = ["2027-01-12", "Neuro", "Ana Ruiz"]
MOVE = {"day": "2027-01-12", "name": "Ben Ode", "before": [], "after": ["Body"]}
EDITS = {"add": [DUTY], "remove": [["2027-01-12", "Neuro", "Ben Ode"]]}
EVENT = {
    "scope": "event",
    "to_mend": [["Rest", "Ana Ruiz", "2027-01-12"]],
    "vacated": [["2027-01-12", "Neuro"]],
}


def format_signatures(types):
    return {f"{name}({','.join(model.model_fields)})" for name, model in types.items()}


def test_commands_keep_their_names_and_fields():
    assert format_signatures(COMMAND_TYPES) == set(COMMANDS.split())


def test_jobs_keep_their_names_and_fields():
    assert format_signatures(REGISTRY.job_types) == set(JOBS.split())


def test_every_command_has_a_unique_name():
    declared = (t for module in MODULES for t in vars(module).values() if isinstance(t, type))
    leaves = {c for c in declared if issubclass(c, Command) and not c.__subclasses__()}
    assert leaves == set(COMMAND_TYPES.values())


@pytest.mark.parametrize(
    ("expected", "kind", "fields"),
    [
        (requests.PlanSpec, "plan", {"count": 3, "other_than": [4], "author": 1}),
        (requests.RepairSpec, "repair", {**EVENT, "bend": ["Rest"], "hand_over": True}),
        (requests.AlternativeSpec, "repair", {**EVENT, **EDITS, "escalated": True}),
        (requests.PinSpec, "pin", {"pin": DUTY, "ruled_out": [MOVE]}),
        (requests.EditSpec, "edit", {**EDITS, "reason": "By Hana Ito."}),
        (requests.ImportSpec, "import", EDITS),
        (requests.UndoSpec, "undo", {**EDITS, "grid_of": 2}),
        (requests.SwapSpec, "swap", {**EDITS, "volunteers": ["Ana Ruiz"], "swap": 7}),
        (requests.ClaimSpec, "claim", {**EDITS, "volunteers": ["Ana Ruiz"]}),
        (requests.ReturnSpec, "return", {**EDITS, "volunteers": ["Ana Ruiz"]}),
        (requests.ReopenSpec, "return", {"slots": [["2027-01-12", "A", "08:00:00", "Neuro"]]}),
    ],
)
def test_stored_spec_round_trips_as_its_type(expected, kind, fields):
    stored = {"kind": kind, **DAYS, **fields}
    spec = requests.load_spec(stored)
    assert (type(spec), spec.to_payload()) == (expected, stored)


def test_a_plan_of_published_days_is_a_replan():
    spec = requests.load_spec({"kind": "plan", **DAYS}, is_published=True)
    assert type(spec) is requests.ReplanSpec


def test_jobs_keep_their_deduplication_keys():
    day = "day=datetime.date(2027, 1, 12)"
    assert requests.RepairSpec(**DAYS).subject == "repair 2027-01-11 None"
    pin = requests.PinSpec(**DAYS, pin=DUTY)
    assert pin.subject == f"pin 2027-01-11 Assignment({day}, duty='Neuro', name='Ana Ruiz')"
    assert (
        ExplainShiftRequest(asker=1, day=date(2027, 1, 12)).subject
        == f"ExplainWish(asker=1, {day})"
    )
