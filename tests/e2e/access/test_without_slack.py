"""A daemon with no Slack tokens: health, sick calls and messages on the desk, and sign-in."""

import html
import json
import re

import pytest

from radshift.config.errors import InvalidInputError
from radshift.templates.html.desk.message_markup import convert_mrkdwn
from tests.support.desk import Client, sign_in
from tests.support.mail import MailServer


@pytest.fixture
def harness(create_harness):
    harness = create_harness(start=False)
    harness.credentials = None
    harness.start()
    return harness


def click_message_button(client, page, label):
    """Submit the first form of `page` whose button has `label`, and return the response."""
    form = next(form for form in page.html.split("<form") if f">{label}</button>" in form)
    fields = {"json": html.unescape(re.search(r'name="json" value="(.*?)"', form)[1])}
    return client.post(re.search(r'action="(.*?)"', form)[1], fields)


def test_a_sick_call_is_approved_on_the_desk_and_slack_gets_no_backlog(harness):
    status, body = harness.get("/healthz")
    assert (status, "slack" in json.loads(body)) == (200, False)
    assert harness.get("/metrics")[0] == 200
    ana, chief = sign_in(harness, "Ana"), sign_in(harness)
    assert "I never ask why." in ana.get("/desk/out").text

    recorded = ana.post("/desk/messages/ReportAbsence", {"first": "2027-01-12", "last": ""})
    assert "Recorded: you are out Tue Jan 12." in recorded.text
    assert "No chief is alerted until they open the desk. Please phone Hana" in recorded.text
    harness.wait_until_idle()
    click_message_button(chief, chief.get("/desk/messages"), "Approve")
    harness.wait_until_idle()
    assert "nothing alerts them to their move" in chief.get("/desk/inbox").text
    messages = chief.get("/desk/messages")
    assert "Approved" in messages.text
    assert ">Approve</button>" not in messages.html

    harness.tick()
    assert "Moved, and not confirmed yet" in chief.get("/desk/messages").text

    harness.credentials = harness.slack.credentials
    harness.restart()
    harness.assert_no_messages(harness.channel, *harness.slack.actors.values())


def test_a_slack_department_does_not_start_without_tokens_by_default(create_harness):
    harness = create_harness()
    harness.get_user("Ana").send_command("/sick")
    harness.wait_until_idle()
    harness.stop()
    harness.credentials = None
    with pytest.raises(InvalidInputError, match="last served with Slack: set SLACK_BOT_TOKEN"):
        harness.start()

    harness.start(can_remove_slack=True)
    harness.restart()
    assert harness.get("/healthz")[0] == 200


def test_an_absence_is_withdrawn_from_the_home_page(harness):
    ana = sign_in(harness, "Ana")
    ana.post("/desk/messages/ReportAbsence", {"first": "2027-01-12"})
    answer = click_message_button(ana, ana.get("/desk"), "Take it back")
    assert "You are no longer out Tue Jan 12." in answer.text


def test_every_action_of_the_messages_page_answers(harness):
    chief = sign_in(harness)
    page = chief.get("/desk/messages")
    for label, expected in {
        "This week&#39;s schedule": "Neuro",
        "Calendar feeds and links": "My calendar",
        "My preferences": "Preference 1",
        "Plan a period": "Jan 18",
        "Assign or pin": "Ben Ode",
        "Pending, pins and closures": "Open the inbox",
    }.items():
        assert expected in click_message_button(chief, page, label).text, label
    assert chief.post("/desk/messages/Upload", {"json": "{}"}).status == 404


def test_a_chief_gives_a_sign_in_link_that_works_once(harness):
    chief, ben = sign_in(harness), Client(harness)
    assert "ask a chief for a link" in ben.get("/desk").text
    person_id = re.search(r'value="(\d+)">Ben Ode', chief.get("/desk/sessions").html)[1]
    page = chief.post("/desk/sessions/link", {"person": person_id})
    url = re.search(r'value="(http.*?)"', page.html)[1]
    harness.advance_clock(hours=23)
    assert "Ben Ode" in ben.post(url).text
    assert Client(harness).post(url).status == 410
    assert (
        sign_in(harness, "Ana").post("/desk/messages/IssueSignInLink", {"person": 1}).status == 422
    )


def test_a_sign_in_link_is_emailed_only_to_the_staff(create_harness):
    with MailServer() as mail:
        harness = create_harness(start=False)
        harness.credentials, harness.channel_urls = None, {"email": mail.url}
        harness.start()
        ben, email = Client(harness), harness.configs[0].department.people_by_name["Ben Ode"].email
        assert "Email me a link" in ben.get("/desk").text
        typed_emails = ["stranger@example.org", "", *[f" {email.upper()}"] * 5]
        assert len({ben.post("/desk/login", {"email": text}).text for text in typed_emails}) == 1
        harness.wait_until_idle()
        assert [message.recipient for message in mail.messages] == [email] * 3
        url = re.search(r"http\S+/desk/login/[\w-]+", mail.messages[0].text)[0]
        assert "Ben Ode" in ben.post(url).text


def test_message_text_stays_text():
    assert convert_mrkdwn("*A &amp; B* &lt;i&gt; <http://127.0.0.1/a|&lt;b&gt;>") == (
        '<b>A &amp; B</b> &lt;i&gt; <a href="http://127.0.0.1/a">&lt;b&gt;</a>'
    )
