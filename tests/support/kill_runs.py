"""Drive a daemon through sick calls, hand-overs, declined moves and swaps, killing it at random."""

import json
import random
import threading
from collections import Counter
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import combinations
from zoneinfo import ZoneInfo

from radshift.config.folder import load_folder
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.problem_loader import load_period_problem
from radshift.daemon.demo.slack.limits import list_options
from radshift.daemon.demo.slack.sockets import DeliveryError
from radshift.model.problem.work_timeline import build_timeline
from radshift.storage.database import Database
from radshift.storage.tables import DeclinedMoveRow, OutboxRow, PeriodRow, ProposalRow, VersionRow
from tests.support import invariants
from tests.support.daemon_process import DaemonProcess
from tests.support.harness import WARD, copy_department, wait_until

ZONE = ZoneInfo("America/Chicago")
HARD_RULE = """
[[rule]]
name = "At most four days a week"
kind = "count"
unit = "days"
per = "week"
max = 4
"""
BACKUP_CALL = """
[approval]
automatic_backup = true

[[duty]]
name = "Backup"
days = ["tue", "wed", "thu"]
backup_for = ["Neuro", "Body"]
"""
RECENT_MESSAGE_COUNT = 12  # messages that a person searches for a button
MAX_ACTION_COUNT = 12  # per run of the daemon


class KillSimulation:
    """`seed` determines the actions and the kill delays. Thread timing is not deterministic."""

    def __init__(self, root, slack, seed):
        self.random = random.Random(seed)
        self.slack = slack
        directory = copy_department(WARD, root, HARD_RULE + BACKUP_CALL)
        config = load_folder(directory)
        slack.add_staff(config.department.people)
        self.channel = slack.add_channel(config.settings.slack.channel)
        self.people = list(slack.actors.values())
        self.chiefs = [person for person in self.people if person.user.title == "chief"]
        monday = datetime(2027, 1, 11, 6, tzinfo=ZONE)
        self.daemon = DaemonProcess(
            [directory], root / "radshift.db", slack.credentials, monday, quick=True
        )
        self.absences = set()  # acknowledged
        self.departures = {}  # acknowledged, by name and day: the duty under way, and when
        self.approvals = set()
        self.statistics = Counter()
        self._used_messages = set()

    def run(self, kill_count):
        self._run_to_completion()
        action_types = [
            self._call_in_sick,
            self._approve_as_chief,
            self._advance_swap,
            self._respond_to_move,
            self._advance_clock,
        ]
        action_types.append(self._call_in_sick_mid_shift)
        for _ in range(kill_count - 1):
            actions = self.random.choices(
                action_types, [4, 4, 4, 3, 1, 2], k=self.random.randrange(MAX_ACTION_COUNT)
            )
            self._run_until_killed(actions)
        self._run_until_killed(
            [self._call_in_sick_mid_shift, self.daemon.wait_until_idle, self._approve_as_chief]
        )
        self._run_to_completion()
        self._verify_records()
        return self.statistics

    def _run_until_killed(self, actions):
        """Run `actions` and kill the daemon around the last, or during start-up if none."""
        daemon, opened_count = self.daemon, self.slack.sockets.opened_count
        kill_timer = threading.Timer(self.random.uniform(0, 0.08 if actions else 0.4), daemon.kill)
        daemon.start()
        if actions:
            wait_until(
                lambda: self.slack.sockets.opened_count > opened_count, "the daemon to connect"
            )
        for action in actions[:-1]:
            action()
            if self.random.random() < 0.5:
                daemon.wait_until_idle()
        kill_timer.start()
        if actions:
            with suppress(DeliveryError, EOFError, OSError):
                actions[-1]()
        kill_timer.join()
        daemon.stop()
        wait_until(lambda: not self.slack.sockets.live_connections)
        self.statistics["kills"] += 1
        self.statistics["kills with a job unfinished"] += bool(
            daemon.run_query("SELECT 1 FROM jobs")
        )
        unconfirmed_posts = daemon.run_query(
            "SELECT 1 FROM outbox WHERE state = 'waiting' AND tried"
        )
        self.statistics["kills with a post in doubt"] += bool(unconfirmed_posts)

    def _run_to_completion(self):
        """Run the daemon without a kill, and approve every open proposal."""
        self.daemon.start()
        self.daemon.set_clock(self.daemon.now)
        self.slack.wait_for_app()
        self.daemon.wait_until_idle()
        while self._approve_next_proposal():
            self.daemon.wait_until_idle()
        self.daemon.stop()
        wait_until(lambda: not self.slack.sockets.live_connections)

    def _approve_next_proposal(self):
        """Approve one proposal as a chief, a deputy or from the channel. False if none is open."""
        approvers = (person for person in self.people if person.user.title in ("chief", "deputy"))
        return any(
            self._click_control(person, "Approve", message_count=10**6) for person in approvers
        ) or (
            self._click_control(self.chiefs[0], "StepIn", message_count=10**6, reader=self.channel)
        )

    def _call_in_sick(self):
        person = self.random.choice(self.people)
        day = self.daemon.now.astimezone(ZONE).date() + timedelta(self.random.randrange(6))
        if day.weekday() in (1, 2, 3):  # a backup is on call, so prefer a duty that it covers
            schedule_reply = person.send_command(f"/rota {day}")
            backed_up_people = [
                candidate
                for candidate in self.people
                if schedule_reply and schedule_reply.contains_text(f"Neuro: {candidate.name}")
            ]
            person = backed_up_people[0] if backed_up_people else person
        reply = person.send_command(f"/sick {day}")
        if reply and reply.contains_text("ecorded: you are out"):
            self.absences.add((person.name, day))

    def _call_in_sick_mid_shift(self):
        """Report the assignee of Neuro or Body sick mid-shift, which needs a hand-over."""
        now = self.daemon.now.astimezone(ZONE)
        while now.weekday() > 4 or not 9 <= now.hour < 14:
            now += timedelta(hours=1)
        self.daemon.set_clock(now)
        duty, schedule_reply = (
            self.random.choice(["Neuro", "Body"]),
            self.chiefs[0].send_command("/rota now"),
        )
        assignees = [
            p
            for p in self.people
            if schedule_reply and schedule_reply.contains_text(f"{duty}: {p.name} until")
        ]
        reply = assignees[0].send_command("/sick") if assignees else None
        if reply and reply.contains_text("Recorded: you are out", "is under way"):
            self.absences.add((assignees[0].name, now.date()))
            self.departures[assignees[0].name, now.date()] = duty, now

    def _approve_as_chief(self):
        self._click_control(self.random.choice(self.chiefs), "Approve")

    def _respond_to_move(self):
        """Decline a move, accept a declined move or type a reply, as a moved person."""
        people = self.random.sample(self.people, len(self.people))
        command = self.random.choice(["Decline", "Decline", "AcceptAfterAll"])
        if not any(self._click_control(person, command) for person in people):
            people[0].send_message("Sorry, I can't come")

    def _advance_swap(self):
        """Advance an open swap by one step, or start a new one."""
        people = self.random.sample(self.people, len(self.people))
        if any(
            self._click_control(person, step)
            for step in ("AcceptSwap", "OfferSwap")
            for person in people
        ):
            return
        person = people[0]
        person.send_command("/rota swap")
        if form := person.current_form:
            for block, control in form.controls:
                if not block.get("optional"):
                    selected = self.random.choice(list_options(control))
                    person.send_action(form, block, control, [selected["value"]])
            person.submit_view(form)

    def _advance_clock(self):
        self.daemon.set_clock(
            self.daemon.now + timedelta(hours=self.random.choice([7, 24, 24, 48]))
        )

    def _click_control(self, person, command, message_count=RECENT_MESSAGE_COUNT, reader=None):
        """Use a control for `command` in an unused message. Return whether one was found."""
        matches = [
            (message, block, control)
            for message in (reader or person).messages[-message_count:]
            for block, control in message.controls
            if control["action_id"].startswith(f"{command}/") and message not in self._used_messages
        ]
        if not matches:
            return False
        message, block, control = self.random.choice(matches)
        person.send_action(
            message, block, control, [option["value"] for option in list_options(control)[:1]]
        )
        self._used_messages.add(message)
        if command in ("Approve", "StepIn"):
            self.approvals.add(json.loads(control["value"])["proposal"])
        return True

    def _verify_records(self):
        errors = [*self.daemon.list_errors(), *self.slack.state.protocol_violations]
        assert not errors, errors
        assert self.daemon.run_query("PRAGMA integrity_check") == [("ok",)]
        posts = [m for channel in self.slack.state.channels.values() for m in channel.messages]
        post_counts = Counter(m.metadata["event_payload"]["key"] for m in posts if m.metadata)
        self.statistics.update(
            posts=len(post_counts), duplicates=post_counts.total() - len(post_counts)
        )
        database = Database(self.daemon.database)
        with UnitOfWorkFactory(database, lambda: self.daemon.now).begin_read(WARD.name) as uow:
            assert self.absences <= invariants.list_absent_days(uow)
            assert not self.approvals & {proposal.id for proposal in uow.list_open_proposals()}
            invariants.assert_versions_consistent(uow)
            invariants.assert_rules_hold(uow, uow.records.find_rows(VersionRow))
            self._verify_notifications(uow, post_counts)
            self._verify_handovers(uow)
            for period in uow.records.list_periods(uow.today):
                assert not load_period_problem(uow, period).vacated, "an absence was never repaired"
                assert not invariants.find_declined_assignments(uow, period), (
                    "a refusal was never repaired"
                )
            self.statistics["refusals"] = len(uow.records.find_rows(DeclinedMoveRow))
            self.statistics["backups called in"] = sum(
                m.contains_text("called in from backup") for m in posts
            )
            approved = ProposalRow.state == "approved"
            self.statistics["sick calls acknowledged"] = len(self.absences)
            self.statistics["swaps published"] = len(
                uow.records.find_rows(ProposalRow, ProposalRow.kind == "swap", approved)
            )
            self.statistics["weeks planned"] = len(uow.records.find_rows(PeriodRow))
            self.statistics["approvals"] = len(uow.records.find_rows(ProposalRow, approved))
        database.close()
        assert self.statistics["duplicates"] == 0

    def _verify_handovers(self, uow):
        """Assert that a person's work ends at their sick call, and that no segments overlap."""
        invariants.assert_worked_hours_unchanged(uow)
        for (name, day), (duty, reported_at) in self.departures.items():
            problem = load_period_problem(uow, uow.get_published_period(day))
            segments = [
                s for s in build_timeline(problem, problem.published, day, day) if s.duty == duty
            ]
            has_declined = any(r.name == name and r.day == day for r in problem.declined_moves)
            # The clock is constant between actions, so a substitute may leave at the instant of
            # taking over.
            has_just_started = any(
                (segment.name, segment.duty, segment.start) == (name, duty, reported_at)
                for version in uow.records.list_versions(problem.start)
                for segment in uow.load_version(version.id).schedule.stints
            )
            if not has_declined and not has_just_started:
                assert max(s.end for s in segments if s.name == name) == reported_at
            assert not any(a.interval.overlaps(b.interval) for a, b in combinations(segments, 2))
            self.statistics["hand-overs"] += any(
                segment.start >= reported_at for segment in segments
            )

    def _verify_notifications(self, uow, post_counts):
        for message in uow.records.find_rows(OutboxRow):
            assert message.state == "sent"
            assert message.replaces_id or message.home_person_id or post_counts[message.key] == 1
        announcements = [m for m in self.channel.messages if m.metadata and m.files]
        assert [len(m.files) for m in announcements] == [1] * len(uow.records.find_rows(VersionRow))
