"""The simulated workspace must reject what Slack rejects."""

import pytest

from radshift.bot.slack.connection.webclient import SlackRejectedError
from radshift.daemon.demo.slack.limits import ApiError, validate_message, validate_view
from tests.support.harness import wait_until


def build_plain_text(text):
    return {"type": "plain_text", "text": text}


def build_section(text):
    return {"type": "section", "text": {"type": "mrkdwn", "text": text}}


def build_actions(*elements):
    return {"type": "actions", "elements": list(elements)}


def build_button(label, **extra_fields):
    return {"type": "button", "action_id": "go", "text": build_plain_text(label), **extra_fields}


def build_menu(count):
    choices = [{"text": build_plain_text(f"Choice {n}"), "value": str(n)} for n in range(count)]
    return {"type": "static_select", "action_id": "choice", "options": choices}


def build_input(label, element):
    return {
        "type": "input",
        "block_id": label,
        "label": build_plain_text(label),
        "element": element,
    }


FORM = {
    "type": "modal",
    "callback_id": "form",
    "title": build_plain_text("Out"),
    "submit": build_plain_text("Save"),
    "blocks": [
        build_input("Day", {"type": "datepicker", "action_id": "day"}),
        build_input("Who", build_menu(3)),
    ],
}


@pytest.mark.parametrize(
    ("blocks", "limit"),
    [
        (lambda n: [build_section("x")] * n, 50),
        (lambda n: [build_section("x" * n)], 3000),
        (lambda n: [build_section("x" * 1000)] * n, 11),
        (lambda n: [{"type": "header", "text": build_plain_text("x" * n)}], 150),
        (lambda n: [{"type": "context", "elements": [build_plain_text("x")] * n}], 10),
        (lambda n: [build_actions(build_button("x" * n))], 75),
        (lambda n: [build_actions(build_button("x", value="x" * n))], 2000),
        (lambda n: [build_actions(*[build_button("same id")] * n)], 1),
        (lambda n: [build_actions(build_menu(n))], 100),
    ],
)
def test_the_limits_of_a_message(blocks, limit):
    validate_message("text", blocks(limit))
    with pytest.raises(ApiError):
        validate_message("text", blocks(limit + 1))


@pytest.mark.parametrize(
    "change",
    [{"title": build_plain_text("x" * 25)}, {"submit": None}, {"blocks": [build_section("")]},
     {"blocks": [build_section("x")] * 101}, {"private_metadata": "x" * 3001}],
)  # fmt: skip
def test_the_limits_of_a_view(change):
    validate_view(FORM)
    with pytest.raises(ApiError):
        validate_view(FORM | change)


@pytest.fixture
def bot(slack, workspace):
    """/sick opens a form that wants Choice 2, and then posts a button."""

    @slack.app.command("/sick")
    def open_form(ack, command):
        slack.client.views_open(trigger_id=command["trigger_id"], view=FORM)
        ack()

    @slack.app.view("form")
    def handle_form(ack, view, body):
        values = view["state"]["values"]
        if values["Who"]["choice"]["selected_option"]["value"] != "2":
            return ack(response_action="errors", errors={"Who": "Not that one"})
        blocks = [
            build_section(f"*{values['Day']['day']['selected_date']}* &lt;b&gt;"),
            build_actions(build_button("Go")),
        ]
        channel = slack.directory.resolve_channel(body["user"]["id"])
        slack.client.chat_postMessage(channel=channel, text="saved", blocks=blocks)
        return ack()

    slack.app.action("go")(lambda ack, respond: (ack(), respond("overwritten")))
    slack.start()
    workspace.wait_for_app()
    return slack


def test_form_validation_and_default_response_overwrites_the_message(bot, ana):
    assert ana.send_command("/sick") is None
    assert list(ana.submit_form({"Who": "Choice 1"})) == ["Day"]
    assert ana.submit_form({"Day": "2027-01-12"}) == {"Who": "Not that one"}
    assert ana.submit_form({"Who": "Choice 2"}) == {}
    saved = ana.expect_message("2027-01-12 <b>")
    ana.click_button("Go")
    assert (saved.text, saved.buttons, ana.current_form) == ("overwritten", [], None)


def test_trigger_id_is_single_use_and_expires(workspace, slack, ana):
    workspace.state.triggers.update(fresh=(ana.id, float("inf")), old=(ana.id, float("-inf")))
    slack.client.views_open(trigger_id="fresh", view=FORM)
    for trigger_id, code in [("fresh", "exchanged_trigger_id"), ("old", "expired_trigger_id")]:
        with pytest.raises(SlackRejectedError, match=code):
            slack.client.views_open(trigger_id=trigger_id, view=FORM)


def test_a_response_url_takes_five_posts(workspace, slack, ana):
    statuses = []

    @slack.app.command("/sick")
    def respond_repeatedly(ack, respond):
        statuses.extend(respond("more").status_code for _ in range(6))
        ack()

    slack.start()
    workspace.wait_for_app()
    ana.send_command("/sick")
    assert statuses == [200] * 5 + [404]


@pytest.mark.parametrize("text", ["<!channel>", "Dr @here"])
def test_a_ping_of_everyone_is_a_mistake(workspace, slack, ana, text):
    slack.client.chat_postMessage(
        channel=ana.user.dm_channel_id, text="hi", blocks=[build_section(text)]
    )
    assert "pings" in workspace.state.protocol_violations[0]


def test_a_visitor_on_a_phone(workspace, bot, ana, browser):
    ben = workspace.add_user("Ben Ode", "ben@example.org")
    with browser.new_context(viewport={"width": 390, "height": 800}) as context:
        page = context.new_page()
        page.goto(workspace.url)
        page.get_by_label("You are").select_option(label="Ben Ode")
        page.get_by_label("Message", exact=True).fill("/rota @ana")
        page.keyboard.press("Enter")
        page.get_by_text("heard @Ana Ruiz").wait_for()
        page.get_by_role("button", name="/sick", exact=True).click()
        page.get_by_label("Day").fill("2027-01-12")
        page.get_by_label("Who").select_option(label="Choice 2")
        page.get_by_role("button", name="Save").click()
        page.get_by_text("2027-01-12 <b>").wait_for()
        page.get_by_role("button", name="Go").click()
        page.get_by_text("overwritten").wait_for()
        page.locator("#file").set_input_files(
            {"name": "a.csv", "mimeType": "text/csv", "buffer": b"x"}
        )
        assert wait_until(lambda: ben.last_event)["event"]["subtype"] == "file_share"
        assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert ana.messages == []
