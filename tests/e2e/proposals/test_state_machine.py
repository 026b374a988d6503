"""A Hypothesis state machine over the workflows, with a real database and solver."""

import threading
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from radshift.config.schedules import read_schedule
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.jobs import JobRun, QueuedJob
from radshift.daemon.core.problem_loader import load_period_problem
from radshift.daemon.features.planning.imports import import_schedule
from radshift.daemon.features.setup.departments import open_department
from radshift.daemon.jobs.timers import Timers
from radshift.daemon.wiring.handlers import REGISTRY
from radshift.model.messages.absences import ReportAbsence, WithdrawAbsences
from radshift.model.messages.base import CommandRejectedError, encode_duty_day
from radshift.model.messages.proposals import ApproveProposal, RejectProposal, RequestAnotherOption
from radshift.model.messages.repairs import AcceptDeclinedMove, ConfirmMove, DeclineMove
from radshift.model.messages.swaps import AcceptSwap, FindSwaps, OfferSwap
from radshift.model.schedule import Assignment
from radshift.storage.database import Database
from radshift.storage.tables import AbsenceRow, JobRow, MoveRow, ProposalRow, SwapRow, VersionRow
from tests.support import invariants
from tests.support.daemon_process import InlineWorker
from tests.support.harness import WARD, WARD_WEEK, copy_department

CHIEF = "Hana Ito"
BACKUP = """
[approval]
automatic_backup = true

[[duty]]
name = "Backup"
days = ["tue", "wed"]
backup_for = ["Neuro", "Body"]
"""
ON_BACKUP = [Assignment(date(2027, 1, day), "Backup", "Dev Rao") for day in (12, 13)]
staff_names = st.sampled_from(["Ana Ruiz", "Ben Ode", "Cara Lind", "Eli Fox"])
ANSWERS = (
    DeclineMove,
    DeclineMove,
    AcceptDeclinedMove,
    ConfirmMove,
)
reverse_indices = st.sampled_from([0, 0, 0, 1, 2])  # 0 is the newest row


class WardStateMachine(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.temporary_directory = TemporaryDirectory()
        self.now = datetime(2027, 1, 11, 12, tzinfo=UTC)
        self.uow_factory = UnitOfWorkFactory(
            Database(Path(self.temporary_directory.name, "radshift.db")),
            lambda: self.now,
        )
        self.key = open_department(
            self.uow_factory, copy_department(WARD, Path(self.temporary_directory.name), BACKUP)
        )
        with self.uow_factory.begin_write(self.key) as uow:
            import_schedule(uow, read_schedule(WARD_WEEK, uow.config).edited(add=ON_BACKUP))
        self.absent_days = set()  # absences that were acknowledged
        self.contents = {}
        self.nonempty_tables = set()
        self.has_rejection = False

    def teardown(self):
        self.uow_factory.database.close()
        self.temporary_directory.cleanup()

    def list_rows(self, table):
        with self.uow_factory.begin_read(self.key) as uow:
            return uow.records.find_rows(table)

    def has_rows(self, table):
        """Return the cached answer, since Hypothesis calls this many times per step."""
        return table in self.nonempty_tables

    def get_recent_row(self, table, back):
        rows = self.list_rows(table)
        return rows[max(0, len(rows) - 1 - back)]

    def try_command(self, sender, command):
        try:
            with self.uow_factory.begin_write(self.key) as uow:
                actor = (
                    uow.people.by_id[sender]
                    if isinstance(sender, int)
                    else uow.people.get_by_name(sender)
                )
                REGISTRY.execute_command(uow, actor, command)
        except CommandRejectedError:
            return False
        return True

    @rule(name=staff_names, day_offset=st.integers(0, 3), solved=st.booleans())
    def call_in_sick(self, name, day_offset, solved):
        day = self.now.date() + timedelta(day_offset)
        assert self.try_command(name, ReportAbsence(first=day))
        self.absent_days.add((name, day))
        while solved and self.list_rows(JobRow):
            self.run_queued_job(0)

    @precondition(lambda self: self.has_rows(AbsenceRow))
    @rule(back=reverse_indices)
    def withdraw_absence(self, back):
        row = self.get_recent_row(AbsenceRow, back)
        if self.try_command(row.person_id, WithdrawAbsences(absences=(row.id,))):
            with self.uow_factory.begin_read(self.key) as uow:
                self.absent_days.remove((uow.people.names[row.person_id], row.first))

    @precondition(lambda self: self.has_rows(JobRow))
    @rule(back=reverse_indices)
    def run_queued_job(self, back):
        row = self.get_recent_row(JobRow, back)
        job_run = JobRun(QueuedJob(row.id, row.department, row.subject))
        attempt = JobAttempt(
            self.uow_factory, row, InlineWorker(), job_run, threading.Event(), None
        )
        with self.uow_factory.begin_read(self.key) as uow:
            job = REGISTRY.load_job(uow, row)
        REGISTRY.run_job(job, attempt)

    @precondition(lambda self: self.has_rows(ProposalRow))
    @rule(who=st.sampled_from([CHIEF, CHIEF, "Omar Reyes", "Eli Fox"]), back=reverse_indices)
    def approve_proposal(self, who, back):
        proposal, before = self.get_recent_row(ProposalRow, back), len(self.list_rows(VersionRow))
        self.try_command(who, ApproveProposal(proposal=proposal.id))
        if len(self.list_rows(VersionRow)) > before:
            assert (proposal.state, who != "Eli Fox") == ("open", True)
            with self.uow_factory.begin_read(self.key) as uow:
                assert not load_period_problem(
                    uow, uow.get_published_period(proposal.start)
                ).vacated

    @precondition(lambda self: self.has_rows(ProposalRow))
    @rule(
        decision=st.sampled_from([RejectProposal, RequestAnotherOption]),
        back=reverse_indices,
    )
    def reject_or_replace_proposal(self, decision, back):
        done = self.try_command(CHIEF, decision(proposal=self.get_recent_row(ProposalRow, back).id))
        self.has_rejection |= done and decision is RejectProposal

    @rule(
        name=staff_names, day_offset=st.integers(0, 3), back=reverse_indices, accepted=st.booleans()
    )
    def request_swap(self, name, day_offset, back, accepted):
        day = self.now.date() + timedelta(day_offset)
        with self.uow_factory.begin_read(self.key) as uow:
            period = uow.records.find_period(day)
            duties = period and uow.load_version(period.version_id).schedule.duties_of(name, day)
        if duties and self.try_command(name, FindSwaps(give=encode_duty_day(day, min(duties)))):
            self.run_queued_job(0)
        if self.list_rows(SwapRow):
            self.try_command(name, OfferSwap(swap=self.get_recent_row(SwapRow, back).id))
            if accepted:
                self.accept_swap(back)

    @precondition(lambda self: self.has_rows(SwapRow))
    @rule(back=reverse_indices)
    def accept_swap(self, back):
        swap = self.get_recent_row(SwapRow, back)
        self.try_command(swap.colleague_id, AcceptSwap(swap=swap.id))

    @precondition(lambda self: self.has_rows(MoveRow))
    @rule(answers=st.lists(st.sampled_from(ANSWERS), min_size=1, max_size=2), back=reverse_indices)
    def respond_to_move(self, answers, back):
        move = self.get_recent_row(MoveRow, back)
        for answer in answers:
            self.try_command(move.person_id, answer(move=move.id))

    @rule(days=st.sampled_from([1, 1, 4]))
    def advance_clock(self, days):
        self.now += timedelta(days)
        Timers(self.uow_factory, [self.key], REGISTRY.periodic_actions).run_due_actions()

    @rule(name=staff_names, hours=st.sampled_from([1, 3]), approved=st.booleans())
    def call_in_sick_mid_shift(self, name, hours, approved):
        at_work = max(self.now, self.now.replace(hour=15)) + timedelta(hours=hours)
        if at_work.date() == self.now.date():
            self.now = at_work
            Timers(self.uow_factory, [self.key], REGISTRY.periodic_actions).run_due_actions()
        self.call_in_sick(name, 0, solved=True)
        if approved and self.list_rows(ProposalRow):
            self.approve_proposal(CHIEF, 0)

    @invariant()
    def assert_invariants(self):
        with self.uow_factory.begin_read(self.key) as uow:
            tables = AbsenceRow, JobRow, MoveRow, ProposalRow, SwapRow
            self.nonempty_tables = {table for table in tables if uow.records.find_rows(table)}
            assert invariants.list_absent_days(uow) == self.absent_days
            invariants.assert_versions_consistent(uow)
            invariants.assert_worked_hours_unchanged(uow)
            versions = uow.records.find_rows(VersionRow)
            invariants.assert_rules_hold(uow, [v for v in versions if v.id not in self.contents])
            for version in versions:
                assert self.contents.setdefault(version.id, version.content) == version.content
            for period in uow.records.list_periods(uow.today):
                days = period.start, period.end
                repairs = [p for p in uow.list_open_proposals(*days) if p.kind == "repair"]
                assert len(repairs) <= 1
                declined = invariants.find_declined_assignments(uow, period)
                if (
                    load_period_problem(uow, period).vacated or declined
                ) and not self.has_rejection:
                    assert repairs or uow.list_queued_specs(*days), (
                        "a gap has no open proposal or queued job"
                    )


TestWard = WardStateMachine.TestCase
TestWard.settings = settings(
    derandomize=True,
    max_examples=8,
    stateful_step_count=25,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
