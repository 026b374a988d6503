"""Role checks and secret handling on every Slack entry point."""

import json
import re
import time
from dataclasses import replace
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from slack_sdk.signature import SignatureVerifier

from radshift.config.deployment.manifest import build_manifest, get_slash_commands
from radshift.daemon.jobs import logs
from radshift.model.messages.registry import COMMAND_TYPES
from radshift.storage.tables import AbsenceRow, AuditRow, JobRow, VersionRow
from tests.support.database import list_rows
from tests.support.harness import WARD

# A value for each field that some command requires.
SAMPLE_FIELD_VALUES = {
    **dict.fromkeys(("proposal", "move", "way", "person", "request", "offer", "swap"), 1),
    **dict.fromkeys(("upload", "closure", "session", "revision", "round", "choice"), 1),
    **dict.fromkeys(("first", "last", "deadline", "day", "start"), "2027-01-12"),
    **dict.fromkeys(("scanner", "duty", "file_id", "filename", "url", "text", "seen"), "x"),
    **dict.fromkeys(("gap", "give"), "2027-01-12/x"),
    "action": "assign",
    "subject": "2027-01-11",
    "kind": "want",
    "grant": True,
    "absences": [1],
    "bids": [],
    "spans": [["2027-01-12", "2027-01-12", None]],
}
CHIEF_COMMANDS = """AskClosure ReportClosure Reopen Approve Reject AnotherOption StartOver RuleOut
TakeWayOut ShowMoves ShowProposal AskPlan Plan UseThisOne Repair AskEdit Edit Undo Upload
ChangeFolder ApplyUpload DiscardUpload OfferShift WithdrawOffer DecideLeave ShowPending""".split()  # noqa: SIM905


def click_copied_button(harness, person, name):
    """Click a button for command `name` as `person`, as if forwarded. Return the reply."""
    required_fields = [
        field for field, info in COMMAND_TYPES[name].model_fields.items() if info.is_required()
    ]
    button = {
        "type": "button",
        "action_id": f"{name}/0",
        "text": {"type": "plain_text", "text": name},
        "value": json.dumps({field: SAMPLE_FIELD_VALUES[field] for field in required_fields}),
    }
    row = {"type": "actions", "block_id": f"{WARD.name}/0", "elements": [button]}
    with harness.slack.state.begin_write():
        message = harness.slack.state.post_message(person.user.dm_channel_id, {"blocks": [row]})
    person.read_messages()
    person.click_button(name, message)
    return person.expect_message()


def test_every_button_checks_the_role(create_harness):
    harness = create_harness()
    harness.get_user("Ana").send_command("/sick")
    harness.wait_until_idle()
    before = len(list_rows(harness, AuditRow))
    ben = harness.get_user("Ben")
    for name in CHIEF_COMMANDS:
        assert "Only a chief" in click_copied_button(harness, ben, name).text, name
    for name in COMMAND_TYPES:
        stranger = harness.add_unknown_user()  # a single user would exceed the rate limit
        assert "don't find you" in click_copied_button(harness, stranger, name).text, name
    assert "Only a chief" in click_copied_button(harness, ben, "TakeBack").text
    assert (
        len(list_rows(harness, AuditRow)),
        len(list_rows(harness, VersionRow)),
        list_rows(harness, JobRow),
    ) == (before, 1, [])


def test_a_form_checks_the_role_when_it_is_sent(create_harness):
    harness = create_harness()
    chief = harness.get_user("chief")
    chief.send_command("/rota plans")
    staff = harness.directory / "staff.csv"
    staff.write_text(staff.read_text().replace("hana@example.org,chief", "hana@example.org,"))
    harness.tick()
    assert "Only a chief" in str(chief.submit_form())


def test_same_email_in_another_workspace_is_not_recognized(create_harness):
    harness = create_harness()
    twin = harness.slack.add_user("Hana Ito", "hana@example.org", team_id="T0OTHER")
    assert "another" in twin.send_command("/sick").text
    assert list_rows(harness, AbsenceRow) == []


def test_mentions_and_links_in_a_name_are_escaped(create_harness):
    name = "<!channel> @here <https://example.org|Eli> *Fox*"
    staff = (WARD / "staff.csv").read_text().replace("Eli Fox", name)
    harness = create_harness(files={"staff.csv": staff})
    harness.get_user("Ana").send_command("/sick")
    harness.get_user("chief").click_button("Approve")
    diff = harness.channel.expect_message("<!channel> @here <https://example.org|Eli>")
    assert [link.startswith(harness.daemon.url) for link in diff.links] == [True]


def test_no_secret_and_no_reason_is_logged_or_stored(create_harness, caplog):
    caplog.set_level("DEBUG")
    harness = create_harness()
    ana = harness.get_user("Ana")
    ana.send_command("/sick migraine")
    ana.submit_form()
    ana.send_message("it is a migraine")
    harness.get_user("chief").click_button("Approve")
    (link,) = harness.channel.expect_message("Ana Ruiz is out").links
    assert harness.get(link)[0] == 200
    token = link.partition("?")[0].rpartition("/")[2]
    harness.stop()
    for secret in ("migraine", token, harness.credentials.bot_token, harness.credentials.app_token):
        assert secret not in caplog.text
    assert b"migraine" not in harness.database.read_bytes()
    assert not any("migraine" in m.text for p in harness.slack.actors.values() for m in p.messages)
    # And if a library should ever log one:
    record = caplog.records[0]
    record.msg, record.args = f"GET {link} with {harness.credentials.bot_token}", ()
    entry = json.loads(logs.JsonFormatter().format(record))
    assert entry["message"].endswith("/schedule/[secret]?day=2027-01-11 with [secret]")


def post_event(harness, secret, age_seconds=0):
    body, timestamp = (
        json.dumps({"type": "url_verification", "challenge": "c"}),
        int(time.time() - age_seconds),
    )
    headers = {
        "Content-Type": "application/json",
        "X-Slack-Request-Timestamp": str(timestamp),
        "X-Slack-Signature": SignatureVerifier(secret).generate_signature(
            timestamp=str(timestamp), body=body
        ),
    }
    try:
        with urlopen(
            Request(f"{harness.daemon.url}/slack/events", body.encode(), headers)
        ) as response:
            return response.status
    except HTTPError as error:
        with error:
            return error.code


def test_http_mode(create_harness):
    harness = create_harness(start=False)
    harness.credentials = replace(harness.credentials, app_token="")
    harness.start()
    ana, secret = harness.get_user("Ana"), harness.credentials.signing_secret
    ana.send_command("/sick some day")
    assert ana.submit_form() == {}
    harness.get_user("chief").click_button("Approve")
    harness.channel.expect_message("Ana Ruiz is out")
    assert ana.open_home().blocks
    assert harness.slack.sockets.opened_count == 0
    assert [
        post_event(harness, secret),
        post_event(harness, "wrong"),
        post_event(harness, secret, 600),
    ] == [
        200,
        401,
        401,
    ]


def test_socket_mode_has_no_events_route(create_harness):
    harness = create_harness()
    assert post_event(harness, harness.credentials.signing_secret) == 404


def test_the_manifest_and_the_listeners_agree(create_harness):
    harness = create_harness()
    ana = harness.get_user("Ana")
    for command in get_slash_commands():
        assert "doesn't know" not in ana.send_command(f"{command} help").text
    mentioned = set(re.findall(r"(?<![\w/])/[a-z]+", ana.send_command("/rota help").text))
    assert mentioned == get_slash_commands()
    assert build_manifest()["settings"]["event_subscriptions"]["bot_events"] == [
        "app_home_opened",
        "message.im",
    ]
    assert ana.open_home().blocks
    ana.send_message("hello")
    ana.expect_message("/sick")
