"""Slack's limits, which the practice workspace enforces, with 250 people and 150 duties."""

from datetime import date, timedelta

from radshift.bot.slack.render import render_message
from radshift.daemon.demo.slack.limits import validate_message
from radshift.model.department.staff import Absence
from radshift.model.messages.proposals import (
    NoSchedule,
    OpenProposal,
    ProposalClosed,
    ProposalMoves,
    ProposalOverdue,
    PublicProposal,
    SchedulePublished,
)
from radshift.model.messages.repairs import MoveUnconfirmed, PersonMoved, SubstituteReplied
from radshift.model.messages.shift_requests import ShiftRequestsUnmet
from radshift.model.messages.summary import (
    GapSummary,
    OfferedAlternative,
    ProposalSummary,
    UnmetShiftRequest,
)
from radshift.model.schedule import Assignment, Change
from radshift.model.solution import Conflict, Status
from radshift.templates.formatting import phrases

MONDAY = date(2027, 1, 11)
PEOPLE = [f"Maximiliana-Ørjan Wolfeschlegel & Steinhausen {n:03}" for n in range(250)]
DUTIES = [
    f"Interventional Neuroradiology <Children's Hospital, North Campus> {n:03}" for n in range(150)
]


def build_schedule_csv(rotated_count=0):
    """Return a week with one duty for each of the first 150 people.

    On Tuesday and Wednesday, the first `rotated_count` of them rotate their duties.
    """
    lines = ["Date,Duty,Name"]
    for offset in range(7):
        assignees = PEOPLE[:150]
        if rotated_count and offset in (1, 2):
            assignees[:rotated_count] = [*assignees[1:rotated_count], assignees[0]]
        day = MONDAY + timedelta(offset)
        lines += [f'{day},"{duty}",{name}' for duty, name in zip(DUTIES, assignees, strict=True)]
    return "\n".join(lines)


def create_large_department(directory):
    directory.mkdir()
    duties = "".join(f'[[duty]]\nname = "{duty}"\n' for duty in DUTIES)
    rule = '[[rule]]\nname = "Likes"\nkind = "preference"\ncolumns = "Likes"\ncosts = [1]\n'
    heading = 'format = 1\nname = "Large"\ntimezone = "America/Chicago"\n'
    (directory / "department.toml").write_text(heading + duties + rule)
    staff = [f"{name},p{n}@example.org,{'chief' * (n == 0)}," for n, name in enumerate(PEOPLE)]
    (directory / "staff.csv").write_text("\n".join(["Name,Email,Role,Likes", *staff]))
    return directory


def test_every_view_and_a_diff_of_200_changes(create_harness, tmp_path):
    (tmp_path / "week.csv").write_text(build_schedule_csv())
    harness = create_harness(
        create_large_department(tmp_path / "large"), published=tmp_path / "week.csv"
    )
    chief = harness.get_user("chief")
    for line in ("/rota", "/rota today", "/rota week", "/rota help", "/rota links", "/rota gaps"):
        assert chief.send_command(line).text
    for line in ("/sick wibble", *(f"/rota {w}" for w in ("edit", "swap", "wish", "preferences"))):
        assert chief.send_command(line) is None
        assert chief.form.controls

    chief.upload_file("edited.csv", build_schedule_csv(rotated_count=100).encode())
    card = chief.expect_message("200 moves")
    chief.click_button("Show more", card)
    chief.click_button("Show more", chief.expect_message("the other 182"))
    chief.expect_message("the other 170")
    chief.click_button("Approve", card)
    harness.channel.expect_message("has changed", "more")
    harness.get_user(PEOPLE[99]).expect_message("Tue Jan 12", "Wed Jan 13", "Got it")
    harness.advance_clock(hours=1)
    chief.expect_message("not confirmed yet", "more")
    assert chief.open_home().contains_text("not confirmed yet")


def test_largest_possible_messages_fit_slack_limits():
    days = [MONDAY + timedelta(n % 90) for n in range(200)]
    sentence = f"{PEOPLE[0]} has {DUTIES[0]}, " * 6
    summary = ProposalSummary(
        kind="repair",
        start=days[0],
        end=days[89],
        reason=sentence * 9,
        out=[Absence(name, days[0], days[89]) for name in PEOPLE[:60]],
        lost=[Assignment(day, duty, PEOPLE[0]) for day, duty in zip(days, DUTIES, strict=False)],
        changes=[Change(day, PEOPLE[0], DUTIES[:2], DUTIES[2:4]) for day in days],
        gaps=[GapSummary(days[0], duty, 2, PEOPLE) for duty in DUTIES],
        wishes=[UnmetShiftRequest(PEOPLE[0], day, sentence) for day in days],
        ways_out=[OfferedAlternative(sentence, sentence)] * 4,
        verdict=sentence,
        option="option 2",
        status=Status.FEASIBLE,
        **dict.fromkeys(("slots", "broken", "bent", "soft", "weak_points"), (sentence,) * 300),
    )
    url = "https://rota.example.org/" + "x" * 80
    conflicts = [Conflict("A", sentence)] * 99
    for result in (
        OpenProposal(10**6, summary, url, {sentence: sentence}),
        PublicProposal(10**6, summary, anyone_may_approve=True),
        ProposalMoves(10**6, summary, 5),
        ProposalClosed(summary, sentence, is_approved=True, phones={sentence: sentence}),
        ProposalOverdue(10**6, summary, timedelta(hours=1)),
        NoSchedule("repair", days[0], days[89], sentence, conflicts, summary.lost, 10**6),
        SchedulePublished(summary, [(days[0], 2)], sentence, url),
        SubstituteReplied(MoveUnconfirmed(1, sentence, *[summary.start] * 2), sentence),
        PersonMoved.from_summary(10**6, summary, PEOPLE[0], 10**6),
        f"You are taken off {phrases.format_assignments(summary.lost)}.",
        ShiftRequestsUnmet(summary.wishes),
    ):
        message = render_message(result)
        validate_message(message.text, list(message.bind_to_department("d" * 100).blocks))
