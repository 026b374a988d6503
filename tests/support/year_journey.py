"""Drives a department through many weeks of the daemon, as its chief and staff would."""

import csv
from collections import Counter
from datetime import date, timedelta
from random import Random

from radshift.storage.states import ProposalState
from radshift.storage.tables import LeaveBidRow, ProposalRow, RequestRow
from tests.support.conversations import get_pay_totals
from tests.support.database import list_published_schedules, list_rows
from tests.support.desk import sign_in


def edit_staff(directory, edit):
    """Rewrite staff.csv after `edit` has changed its list of rows in place."""
    path = directory / "staff.csv"
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    edit(rows)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list({key: None for row in rows for key in row}))
        writer.writeheader()
        writer.writerows(rows)


class YearJourney:
    """Starts on the Friday before `monday`. `events` counts what has happened, by kind."""

    def __init__(self, harness, monday, week_count):
        self.harness, self.monday, self.week_count = harness, monday, week_count
        self.chief, self.random, self.events = harness.get_user("chief"), Random(0), Counter()
        config = harness.configs[0]
        self.call_duties = config.department.find_duties(
            tuple(label for layer in config.settings.planning.layers for label in layer.duties)
        )
        self.names = [p.name for p in config.department.people if p.name != self.chief.name]

    def run(self):
        last_day = self.monday + timedelta(weeks=self.week_count, days=-1)
        self.run_leave_round()
        staff_events = {
            self.week_count // 4: self.hire,
            self.week_count // 2: self.change_fte,
            3 * self.week_count // 4: self.end_employment,
        }
        for week in range(self.week_count):
            monday = self.monday + timedelta(weeks=week)
            self.harness.set_clock(f"{monday - timedelta(3)} 12:00")
            self.approve_proposals()
            self.assert_week_is_planned(monday)
            if week % 2 == 0:
                self.report_sick(monday + timedelta(1))
            if week % 4 == 0:
                self.swap_call(monday + timedelta(weeks=2))
            if week in staff_events:
                staff_events[week](monday + timedelta(weeks=1))
                self.harness.tick()
                self.approve_proposals()
        self.harness.set_clock(f"{last_day + timedelta(2)} 12:00")
        self.assert_pay_equals_count(last_day)

    def approve_proposals(self):
        """Approve every open proposal, and those that follow from it."""
        for _ in range(100):
            self.harness.wait_until_idle()
            rows = list_rows(self.harness, ProposalRow)
            if all(row.state != ProposalState.OPEN for row in rows):
                return
            card, label = next(
                (message, label)
                for message in reversed(self.chief.messages)
                for label in message.buttons
                if label.startswith("Approve")
            )
            self.chief.click_button(label, card)
            self.events["approvals"] += 1
        raise AssertionError("100 approvals did not close all proposals")

    def list_assignments(self):
        return sorted(a for s in list_published_schedules(self.harness) for a in s.assignments)

    def assert_week_is_planned(self, monday):
        week = {monday + timedelta(offset) for offset in range(7)}
        schedules = list_published_schedules(self.harness)
        assert week <= {day for schedule in schedules for day in schedule.days}
        assert not [key for schedule in schedules for key in schedule.unplanned if key[0] in week]
        self.events["weeks"] += 1

    def run_leave_round(self):
        """Have a third of the staff bid for a week, and publish the allocation."""
        harness, chief = self.harness, sign_in(self.harness, "chief")
        mondays = [self.monday + timedelta(weeks=week) for week in range(1, self.week_count)]
        days = {"first": str(mondays[0]), "last": str(mondays[-1] + timedelta(6))}
        chief.post("/desk/rounds/open", days | {"deadline": str(self.monday)})
        for name in self.random.sample(self.names, len(self.names) // 3):
            first = self.random.choice(mondays)
            bid = {"rank": [1], "first": [str(first)], "last": [str(first + timedelta(6))]}
            sign_in(harness, name).post("/desk/rounds/1/bids", bid)
        chief.post("/desk/do/AllocateRound", {"round": 1})
        self.chief.expect_message("awaits your review")
        granted = [row.id for row in list_rows(harness, LeaveBidRow) if row.is_granted]
        chief.post("/desk/do/AdjustRound", {"round": 1, "granted": granted, "publish": "true"})
        harness.wait_until_idle()
        self.events["leave granted"] = len(list_rows(harness, RequestRow))
        assert self.events["leave granted"] == len(granted) > 0

    def report_sick(self, day):
        name = self.random.choice([a.name for a in self.list_assignments() if a.day == day])
        self.harness.get_user(name).send_command(f"/sick {day}")
        self.approve_proposals()
        assert not [a for a in self.list_assignments() if (a.day, a.name) == (day, name)]
        self.events["sick calls"] += 1

    def swap_call(self, first):
        """Have someone swap a call from the day `first` on, where only call is published."""
        calls = [
            a for a in self.list_assignments() if a.day >= first and a.duty in self.call_duties
        ]
        if not calls:
            return
        day, _, name = call = self.random.choice(calls[:100])
        person = self.harness.get_user(name)
        person.read_messages()
        person.send_command("/rota swap")
        assert person.submit_form({"My duty": f"{day:%a %b} {day.day}"}) == {}
        self.harness.wait_until_idle()
        choices = person.read_messages()[-1]
        options = [
            o["text"]["text"] for _, control in choices.controls for o in control.get("options", ())
        ]
        if not options:
            self.events["swaps without a partner"] += 1
            return
        person.select_option(options[0], choices)
        self.harness.wait_until_idle()
        colleague = self.harness.get_user(
            next(n for n in (*self.names, self.chief.name) if options[0].startswith(n))
        )
        colleague.click_button("Accept", colleague.expect_message("asks you for a swap", "Accept"))
        self.approve_proposals()
        self.events["swaps"] += call not in self.list_assignments()

    def hire(self, day):
        row = {"Name": "Nia Newhire", "Email": "nia@example.org", "Role": "", "Start": str(day)}
        self.harness.slack.add_user(row["Name"], row["Email"])
        edit_staff(self.harness.directory, lambda rows: rows.append(self._find_row(rows, 0) | row))
        self.names.append(row["Name"])
        self.events["hires"] += 1

    def change_fte(self, day):
        edit_staff(self.harness.directory, lambda rows: self._find_row(rows, 1).update(FTE="0.5"))
        self.events["FTE changes"] += 1

    def end_employment(self, day):
        name = self.names[2]
        edit_staff(
            self.harness.directory, lambda rows: self._find_row(rows, 2).update(End=str(day))
        )
        self.harness.tick()
        self.approve_proposals()
        assert not [a for a in self.list_assignments() if a.name == name and a.day > day]
        self.events["leavers"] += 1

    def _find_row(self, rows, index):
        return next(row for row in rows if row["Name"] == self.names[index])

    def assert_pay_equals_count(self, last_day: date):
        expected = Counter(
            a.name for a in self.list_assignments() if self.monday <= a.day <= last_day
        )
        totals = get_pay_totals(self.harness, self.monday, last_day)
        paid = Counter({name: float(row["Duties"] or 0) for name, row in totals.items()})
        assert +paid == expected
        self.events["paid duties"] = expected.total()
