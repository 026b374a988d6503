"""After any seeded sequence of events, the board, feeds, pay and workload match an oracle."""

import random
import threading
from collections import Counter, defaultdict
from datetime import UTC, date, datetime, time, timedelta

import pytest
from icalendar import Calendar

from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.jobs import JobRun, QueuedJob
from radshift.daemon.features.planning.imports import import_schedule
from radshift.daemon.features.reports import documents
from radshift.daemon.features.reports.pay import compute_pay
from radshift.daemon.features.rota.board import build_board
from radshift.daemon.features.setup.departments import open_department
from radshift.daemon.jobs.timers import Timers
from radshift.daemon.wiring.handlers import REGISTRY
from radshift.model.messages.absences import ReportAbsence, WithdrawAbsences
from radshift.model.messages.base import CommandRejectedError, encode_duty_day
from radshift.model.messages.leave import DecideLeave, RequestLeave, WithdrawRequest
from radshift.model.messages.planning import UndoLastChange
from radshift.model.messages.proposals import ApproveProposal, RejectProposal
from radshift.model.messages.repairs import DeclineMove
from radshift.model.messages.swaps import AcceptSwap, FindSwaps, OfferSwap
from radshift.model.schedule import Assignment, Schedule
from radshift.storage.database import Database
from radshift.storage.tables import (
    DeclinedMoveRow,
    JobRow,
    MoveRow,
    ProposalRow,
    RequestRow,
    SwapRow,
)
from tests.support.daemon_process import InlineWorker
from tests.support.worked_time_oracle import (
    SLOT_SECONDS,
    SLOTS_PER_HOUR,
    WHOLE_DAY,
    ZONE,
    Oracle,
    SickCall,
    list_clock_slots,
    list_slots,
    to_slot,
)

STEP_COUNT = 40
DAY = timedelta(days=1)
CHIEF, STAFF = "Hana", ["Ana", "Ben", "Cara", "Dev", "Eli", "Fay"]
HOURS = {
    "Neuro": [(8, 17), (7, 16)],
    "Body": [(8, 17), (9, 18)],
    "Night": [(20, 7), (19, 6)],
    "Backup": [(8, 17), (7, 18)],
}
PARTS_OF_DAY = {"all": WHOLE_DAY, "morning": (0, 12), "afternoon": (12, 17)}


def get_id(name):
    """Return the identity of a person or duty, which is the first word of its name."""
    return name.split()[0]


def get_key(entry):
    return entry.day, get_id(entry.duty), get_id(entry.name)


class Simulation:
    """A department from the Friday `first_day` to Tuesday, in two periods, with its oracle."""

    def __init__(self, root, first_day, seed):
        self.random, self.root = random.Random(seed), root
        self.days = [first_day + offset * DAY for offset in range(5)]
        self.now = datetime.combine(first_day, time(6), ZONE).astimezone(UTC)
        self.names = {name: name for name in (CHIEF, *STAFF, *HOURS)}
        self.hours = {duty: choices[0] for duty, choices in HOURS.items()}
        self.oracle = Oracle({(d, duty): h for d in self.days for duty, h in self.hours.items()})
        self.finished, self.sequences, self.log = {}, {}, []
        (root / "ward").mkdir()
        self.open_database()
        self.save_files()
        for days in self.days[:2], self.days[2:]:
            assignments = frozenset(
                Assignment(d, *pair) for d in days for pair in zip(HOURS, STAFF, strict=False)
            )
            with self.uow_factory.begin_write(self.key) as uow:
                import_schedule(uow, Schedule(days[0], days[-1], assignments))

    def open_database(self):
        database = Database(self.root / "radshift.db")
        self.uow_factory = UnitOfWorkFactory(database, lambda: self.now)

    def save_files(self):
        settings = 'name = "Ward"\ntimezone = "America/Chicago"\n[planning]\nseconds = 0.1\n'
        for duty, (start, end) in self.hours.items():
            settings += f'[[duty]]\nname = "{self.names[duty]}"\n'
            settings += f'start = "{start:02}:00"\nend = "{end:02}:00"\n'
        settings += f'backup_for = ["{self.names["Neuro"]}"]\n'
        rows = [
            f"{self.names[n]},{n}@example.org,{'chief' * (n == CHIEF)}" for n in (CHIEF, *STAFF)
        ]
        (self.root / "ward/department.toml").write_text(settings)
        (self.root / "ward/staff.csv").write_text("\n".join(["Name,Email,Role", *rows, ""]))
        self.key = open_department(self.uow_factory, self.root / "ward")

    @property
    def today(self):
        return self.now.astimezone(ZONE).date()

    def list_rows(self, table, *conditions):
        with self.uow_factory.begin_read(self.key) as uow:
            return uow.records.find_rows(table, *conditions)

    def list_open_changes(self):
        return self.list_rows(ProposalRow, ProposalRow.state == "open", ProposalRow.kind != "plan")

    def send_command(self, sender, command):
        """Perform `command` and its jobs. Return its answer, or None if it is rejected."""
        try:
            with self.uow_factory.begin_write(self.key) as uow:
                is_id = isinstance(sender, int)
                actor = (
                    uow.people.by_id[sender]
                    if is_id
                    else uow.people.get_by_name(self.names[sender])
                )
                answer = REGISTRY.execute_command(uow, actor, command) or True
        except CommandRejectedError:
            return None
        self.log.append(f"{sender}: {command!r}")
        self.run_jobs()
        return answer

    def run_jobs(self):
        while rows := self.list_rows(JobRow):
            row = rows[0]
            with self.uow_factory.begin_read(self.key) as uow:
                job = REGISTRY.load_job(uow, row)
            job_run = JobRun(QueuedJob(row.id, row.department, row.subject))
            REGISTRY.run_job(
                job,
                JobAttempt(self.uow_factory, row, InlineWorker(), job_run, threading.Event(), None),
            )

    def choose_assignment(self):
        """Return a (day, duty, name) of today or, less often, tomorrow."""
        day = min(self.today + self.random.choice([0, 0, 0, 1]) * DAY, self.days[-1])
        return self.random.choice(
            sorted(key for key in self.oracle.assignments if key[0] == day)
            or [(day, "Body", "Ben")]
        )

    # Actions

    def advance_clock(self):
        self.now += timedelta(minutes=self.random.choice([10, 60, 60, 150, 240, 420, 840]))
        Timers(self.uow_factory, [self.key], REGISTRY.periodic_actions).run_due_actions()
        self.run_jobs()

    def call_in_sick(self):
        day, _, name = self.choose_assignment()
        part = self.random.choice(["all", "all", "afternoon"])
        if max(list_clock_slots(day, PARTS_OF_DAY[part])) >= to_slot(self.now):
            answer = self.send_command(name, ReportAbsence(first=day, part=part))
            call = SickCall(name, day, PARTS_OF_DAY[part], self.now)
            self.oracle.sick_calls.setdefault(answer.absence_ids[0], call)

    def withdraw_absence(self):
        calls = [item for item in self.oracle.sick_calls.items() if not item[1].returned]
        for absence_id, call in calls[-1:]:
            if self.send_command(call.name, WithdrawAbsences(absences=(absence_id,))):
                call.returned = self.now
                if self.now - call.reported <= timedelta(minutes=15):
                    del self.oracle.sick_calls[absence_id]

    def grant_leave(self):
        name, day = self.random.choice(STAFF), self.today + self.random.choice([1, 1, 2]) * DAY
        half = self.random.choice([None, "morning", "afternoon"])
        existing_ids = {row.id for row in self.list_rows(RequestRow)}
        self.send_command(name, RequestLeave(first=day, half=half))
        for request_id in {row.id for row in self.list_rows(RequestRow)} - existing_ids:
            self.send_command(CHIEF, DecideLeave(request=request_id, grant=True))
            if self.list_rows(RequestRow, RequestRow.id == request_id)[0].state == "granted":
                self.oracle.leave[request_id] = name, day, PARTS_OF_DAY[half or "all"]

    def withdraw_leave(self):
        for request_id, (name, day, _) in list(self.oracle.leave.items())[-1:]:
            if day > self.today and self.send_command(name, WithdrawRequest(request=request_id)):
                del self.oracle.leave[request_id]

    def swap_duty(self):
        day, duty, name = self.choose_assignment()
        self.send_command(name, FindSwaps(give=encode_duty_day(day, self.names[duty])))
        for row in self.list_rows(SwapRow)[-1:]:
            self.send_command(name, OfferSwap(swap=row.id))
            self.send_command(row.colleague_id, AcceptSwap(swap=row.id))
        self.approve_proposal()

    def decline_move(self):
        for move in self.list_rows(MoveRow)[-1:]:
            self.send_command(move.person_id, DeclineMove(move=move.id))

    def undo_change(self):
        self.send_command(CHIEF, UndoLastChange())
        self.approve_proposal()

    def approve_proposal(self):
        before = self.list_elapsed_work()
        for proposal in self.list_open_changes()[-1:]:
            self.send_command(CHIEF, ApproveProposal(proposal=proposal.id))
        assert self.list_elapsed_work() == before, "an approval changed elapsed time"

    def reject_proposal(self):
        for proposal in self.list_open_changes()[-1:]:
            self.send_command(CHIEF, RejectProposal(proposal=proposal.id))

    def edit_hours(self):
        duty = self.random.choice(list(HOURS))
        (self.hours[duty],) = set(HOURS[duty]) - {self.hours[duty]}
        self.oracle.change_hours(duty, self.hours[duty], self.now)
        self.log.append(f"{duty} {self.hours[duty]}")
        self.save_files()
        self.run_jobs()

    def rename_entity(self):
        identity = self.random.choice([*STAFF, *HOURS])
        self.names[identity] = f"{identity} {chr(ord('A') + len(self.log) % 26)}{len(self.log)}"
        self.save_files()
        self.run_jobs()

    def restart(self):
        self.uow_factory.database.close()
        self.open_database()
        self.key = open_department(self.uow_factory, self.root / "ward")

    def run_step(self):
        weights = {
            self.advance_clock: 7,
            self.call_in_sick: 6,
            self.approve_proposal: 7,
            self.withdraw_absence: 3,
            self.grant_leave: 2,
            self.swap_duty: 2,
            self.decline_move: 2,
            self.undo_change: 2,
            self.edit_hours: 2,
            self.rename_entity: 2,
            self.withdraw_leave: 1,
            self.reject_proposal: 1,
            self.restart: 1,
        }
        (action,) = self.random.choices(list(weights), list(weights.values()))
        self.log.append(f"-- {self.now.astimezone(ZONE):%a %d %H:%M} {action.__name__}")
        action()

    # Checks

    def load_stored_facts(self):
        """Load assignments, segments and declined moves into the oracle. Return its timeline."""
        oracle, self.missed = self.oracle, set()
        oracle.assignments, oracle.segments, oracle.declined = set(), defaultdict(set), {}
        with self.uow_factory.begin_read(self.key) as uow:
            for period in uow.records.list_periods(self.days[0], self.days[-1]):
                schedule, missed = uow.load_version(period.version_id)
                oracle.assignments.update(map(get_key, schedule.assignments))
                self.missed.update(map(get_key, missed))
                for segment in schedule.stints:
                    oracle.segments[get_key(segment)] |= list_slots(segment.start, segment.end)
            for row in uow.records.find_rows(DeclinedMoveRow):
                move = uow.records.get_required(MoveRow, row.move_id)
                (before,) = uow.records.list_versions_as_of(row.day, row.day, move.version_id - 1)
                segments = uow.load_version(before.id).schedule.stints
                for duty in row.duties:
                    duty_name = uow.records.duty_index.names[duty]
                    key = row.day, get_id(duty_name), get_id(uow.people.names[row.person_id])
                    segment_slots = (
                        list_slots(s.start, s.end) for s in segments if get_key(s) == key
                    )
                    oracle.declined[key] = set().union(*segment_slots)
        return oracle.compute_timeline()

    def list_elapsed_work(self):
        timeline, now = self.load_stored_facts(), to_slot(self.now)
        return {(key, slot) for key, slots in timeline.items() for slot in slots if slot < now}

    def check_views(self):
        timeline = self.load_stored_facts()
        busy = Counter((key[2], slot) for key, slots in timeline.items() for slot in slots)
        assert max(busy.values()) == 1, f"on two duties at once: {busy.most_common(1)}"
        with self.uow_factory.begin_read(self.key) as uow:
            self.check_pay(uow, timeline)
            self.check_board(uow, timeline)
            self.check_feed(uow, timeline, self.random.choice(STAFF))
            self.check_workload(uow, timeline)

    def check_pay(self, uow, timeline):
        pay = compute_pay(uow, self.days[0], self.days[-1])
        expected = defaultdict(Counter)
        for (day, duty, name), slots in timeline.items():
            column = "standby_hours" if duty == "Backup" else "hours"
            expected[name][column] += len(slots) / SLOTS_PER_HOUR
            expected[name]["duties"] += duty != "Backup"
            expected[name]["nights"] += bool(slots & list_clock_slots(day + DAY, (0, 5)))
        for name, totals in pay.compute_totals().items():
            for column in ("hours", "standby_hours", "duties", "nights"):
                actual = getattr(totals, column)
                assert actual == pytest.approx(expected[get_id(name)][column]), (name, column)
        for day in self.days:
            if max(self.oracle.list_duty_slots(day, "Night")) < to_slot(self.now):
                lines = (line for line in pay.lines if line.assignment.day == day)
                values = {(get_key(line.assignment), *line[1:]) for line in lines}
                assert self.finished.setdefault(day, values) == values, f"{day} changed"

    def check_board(self, uow, timeline):
        for offset in (0, self.random.randint(-100, 100)):
            slot = to_slot(self.now) + offset
            expected = {}
            for day, duty in self.oracle.hours:
                if slot in self.oracle.list_duty_slots(day, duty):
                    present = (k for k, slots in timeline.items() if slot in slots)
                    names = {key[2] for key in present if key[:2] == (day, duty)}
                    expected[duty] = names, int(not names)
            rows = build_board(uow, datetime.fromtimestamp(slot * SLOT_SECONDS, UTC)).rows
            actual = {
                get_id(row.duty): (
                    {get_id(p.name) for p in row.now.people},
                    row.now.open_position_count,
                )
                for row in rows
                if row.now
            }
            assert actual == expected, f"{offset} slots from now"

    def check_feed(self, uow, timeline, name):
        feed, _ = documents.get_calendar_feed(uow, uow.people.get_by_name(self.names[name]))
        actual = set()
        for event in Calendar.from_ical(feed).walk("VEVENT"):
            fields = str(event["SUMMARY"]), to_slot(event.start), to_slot(event.end)
            if event["STATUS"] == "CONFIRMED":
                actual.add(fields)
            sequence, previous = self.sequences.get(event["UID"], (-1, None))
            assert event["SEQUENCE"] >= sequence + (fields != previous), (previous, fields)
            self.sequences[event["UID"]] = event["SEQUENCE"], fields
        assert actual == {
            (self.names[duty], min(slots), max(slots) + 1)
            for (_, duty, person), slots in timeline.items()
            if person == name
        }

    def check_workload(self, uow, timeline):
        """A duty counts if any of it is worked, or if sickness took it."""
        candidates = self.oracle.assignments | self.missed
        counted = timeline.keys() | {key for key in candidates if self.oracle.is_sick(*key)}
        actual = {
            get_id(p.name): p.counts["Duties"].count for p in documents.get_workload(uow).people
        }
        assert Counter(actual) == Counter(name for _, _, name in counted)


@pytest.mark.parametrize(("first_day", "seed"), [(date(2027, 3, 12), 0), (date(2027, 11, 5), 1)])
def test_views_match_the_oracle_across_a_clock_change(tmp_path, first_day, seed):
    simulation = Simulation(tmp_path, first_day, f"{first_day} {seed}")
    try:
        simulation.check_views()
        for _ in range(STEP_COUNT):
            simulation.run_step()
            simulation.check_views()
    finally:
        print("\n".join(simulation.log))
        simulation.uow_factory.database.close()
