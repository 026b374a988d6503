"""Work that release 0.1.0 left unfinished, in its database and in Slack, can be completed."""

import json
import re
import shutil
import sqlite3
from contextlib import closing
from datetime import date

import pytest

from radshift.daemon.demo.slack.limits import list_options
from radshift.daemon.demo.slack.state import File
from radshift.daemon.demo.slack.webapi import create_view
from tests.releases.report_keys import IN_FLIGHT_DIRECTORY, collect_report_keys
from tests.support.database import get_duties_by_day, list_published_schedules


@pytest.fixture
def start_upgraded(create_harness):
    """Return a function that starts the daemon on a frozen database and its Slack messages."""

    def start(name):
        (directory,) = (path for path in (IN_FLIGHT_DIRECTORY / name).iterdir() if path.is_dir())
        harness = create_harness(directory, start=False)
        shutil.copy(
            directory / "department.toml", harness.directory
        )  # the harness has added blank lines
        harness.old = json.loads((IN_FLIGHT_DIRECTORY / name / "slack.json").read_text("utf-8"))
        state = harness.slack.state
        dump = (IN_FLIGHT_DIRECTORY / name / "radshift.sql").read_text("utf-8")
        with closing(sqlite3.connect(harness.database)) as database:
            database.executescript(
                dump.replace(harness.old["url"], state.url).replace("/files/F", "/files/0F")
            )
        for id, text in harness.old["files"].items():
            # Under a new id, or today's uploads could be given the same one.
            state.files[f"0{id}"] = File(f"0{id}", "staff.csv", text.encode())
        for sent in harness.old["messages"]:
            message = state.add_message(sent["channel"])
            message.ts = sent["ts"]
            message.replace_content(sent["text"], sent["blocks"])
        for actor in harness.slack.actors.values():
            actor.read_messages()
        harness.start()
        return harness

    return start


def find_old_message(person, fragment):
    return next(message for message in person.messages if message.contains_text(fragment))


@pytest.mark.parametrize(
    ("name", "title", "person_name", "day", "duty"),
    [
        ("repair", "Proposed repair", "Ana Ruiz", 11, "Mammo"),
        ("proposals", "Proposed return", "Ben Ode", 12, "Body"),
        ("proposals", "Proposed undo", "Ben Ode", 12, "Body"),
        ("proposals", "Proposed edit", "Omar Reyes", 15, "Body"),
        ("proposals", "Proposed pin", "Ana Ruiz", 13, "Mammo"),
        ("proposals", "Proposed swap", "Eli Fox", 15, "Neuro"),
        ("proposals", "Edited schedule", "Dev Rao", 14, "Neuro"),
        ("proposals", "Proposed schedule", "Cara Lind", 18, "Mammo"),
    ],
)
def test_an_open_proposal_is_approved_from_its_old_card(
    start_upgraded, name, title, person_name, day, duty
):
    harness = start_upgraded(name)
    hana = harness.get_user("Hana")
    card = find_old_message(hana, title)
    assert get_duties_by_day(harness, person_name).get(day) != duty
    hana.click_button("Approve", card)
    harness.wait_until_idle()
    assert get_duties_by_day(harness, person_name).get(day) == duty
    assert card.contains_text("Approved by Hana Ito")


def test_an_open_repair_of_the_scanners_is_approved(start_upgraded):
    harness = start_upgraded("scanners")
    harness.get_user("Hana").click_button("Approve")
    harness.channel.expect_message("About 4 patients to phone")
    booked = [
        slot.time.hour
        for slot in list_published_schedules(harness)[0].grid
        if slot[:2] == (date(2027, 1, 12), "A")
    ]
    assert booked == [8]


def test_queued_jobs_of_every_kind_are_run(start_upgraded):
    harness = start_upgraded("jobs")
    hana = harness.get_user("Hana")
    for fragments in [
        ("Eli Fox: off → Neuro", "Dev Rao"),  # ExplainMove
        ("I have offered Neuro on Mon Jan 11",),  # ListTakers
        ("Ben Ode asks for leave", "1 move"),  # WeighLeave
        ("staff.csv would change", "Gus Hale"),  # InspectUpload
        ("Proposed repair", "Cara Lind is out"),  # Ask, and the next two
        ("Proposed pin",),
        ("Proposed schedule",),
    ]:
        assert any(message.contains_text(*fragments) for message in hana.unread), (
            fragments,
            hana.unread,
        )
    harness.get_user("Ben").expect_message("Body on Fri Jan 15", "Choose whom to ask")  # ListSwaps
    assert "Fay Wong" in (harness.directory / "staff.csv").read_text()  # UseUpload

    harness = start_upgraded("no-spares")
    harness.get_user("Ben").expect_message("Your wish for Tue Jan 19", "Offices")  # ExplainWish
    assert find_old_message(harness.get_user("Hana"), "Ben Ode is out").contains_text(
        "Offices"
    )  # FindWaysOut


def test_repair_alternative_on_an_old_card_can_be_selected(start_upgraded):
    harness = start_upgraded("no-spares")
    hana = harness.get_user("Hana")
    card = find_old_message(hana, "Ana Ruiz is out")
    alternative_control = next(
        entry for entry in card.controls if entry[1]["action_id"].startswith("TakeWayOut/")
    )
    hana.send_action(
        card,
        *alternative_control,
        [option["value"] for option in list_options(alternative_control[1])[:1]],
    )
    hana.expect_message("Proposed repair", "Ana Ruiz is out", "Approve")


@pytest.mark.parametrize("name", ["buttons", "proposals", "scanners"])
def test_every_old_button_and_menu_is_answered(start_upgraded, name):
    harness = start_upgraded(name)
    state = harness.slack.state
    clicks = []
    for actor in harness.slack.actors.values():
        home = harness.old["homes"].get(actor.id)
        surfaces = [message.copy() for message in actor.messages]
        for surface in surfaces + ([create_view(state, actor.id, home)] if home else []):
            clicks += [
                (actor, surface, *entry) for entry in surface.controls if "url" not in entry[1]
            ]

    def get_visible_state(actor):
        return [repr(message) for message in actor.messages], actor.current_form

    for actor, surface, block, control in clicks:
        actor.close_form()
        before = get_visible_state(actor)
        actor.send_action(
            surface, block, control, [option["value"] for option in list_options(control)[:1]]
        )
        state.wait_until(
            lambda: get_visible_state(actor) != before,  # noqa: B023
            lambda: f"an answer to {control}",  # noqa: B023
        )
        harness.wait_until_idle()
        assert "too old" not in repr(get_visible_state(actor)), control


@pytest.mark.parametrize(
    ("name", "person_name", "forms"),
    [
        (
            "buttons",
            "Cara",
            {
                "/rota leave": ({"First day": date(2027, 1, 28)}, "leave, Thu Jan 28"),
                "/rota wish": ({"First day": date(2027, 1, 27)}, "Wed Jan 27"),
                "/rota swap": ({"My duty": "Jan 14"}, "Mammo on Thu Jan 14"),
                "/rota preferences": ({"Preference 3": "Neuro"}, "Preference 3: Neuro"),
                "absence": ({"First day": date(2027, 1, 12)}, "you are out Tue Jan 12"),
            },
        ),
        (
            "buttons",
            "Hana",
            {
                "/rota edit": (
                    {"What": "Assign", "Who": "Omar", "Duty": "Body", "Day": date(2027, 1, 15)},
                    "Proposed edit",
                ),
                "/rota plans": ({}, "Proposed schedule"),
            },
        ),
        (
            "scanners",
            "Hana",
            {"/rota down": ({"Scanner": "B", "First day": date(2027, 1, 14)}, "Scanner B is down")},
        ),
    ],
)
def test_a_form_that_was_open_can_be_submitted(start_upgraded, name, person_name, forms):
    harness = start_upgraded(name)
    person = harness.get_user(person_name)
    for form, (fields, answer) in forms.items():
        harness.slack.state.forms[person.id] = create_view(
            harness.slack.state, person.id, harness.old["forms"][form]
        )
        assert person.submit_form(fields) == {}
        person.expect_message(answer)


def test_the_metrics_keep_their_names_and_types(create_harness):
    current_metrics = re.findall(
        r"^# TYPE (.*)", create_harness().get("/metrics")[1].decode(), re.M
    )
    assert set((IN_FLIGHT_DIRECTORY / "metrics.txt").read_text().splitlines()) <= set(
        current_metrics
    )


def test_report_json_keeps_its_keys(tmp_path):
    released = json.loads((IN_FLIGHT_DIRECTORY / "report-keys.json").read_text())
    for case, keys in collect_report_keys(tmp_path).items():
        assert set(released[case]) <= set(keys), case
