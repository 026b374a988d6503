"""Requesting and granting leave in conversations."""


def make_leave_rule(settings):
    return f'[[rule]]\nname = "Leave"\nkind = "leave"\n{settings}\n'


def request_leave(harness, name, first_day, last_day=None):
    """Submit the leave form, and returns the text of the confirmation."""
    person = harness.get_user(name)
    person.read_messages()
    person.send_command("/rota leave")
    assert not person.submit_form({"First day": first_day, "Last day": last_day or first_day})
    harness.wait_until_idle()
    return person.expect_message("I have asked").text


def grant_leave(harness, name):
    """Grants the request of `name`, and returns the chief's card."""
    chief = harness.get_user("Hana")
    card = chief.expect_message(name, "asks for leave")
    chief.click_button("Grant", card)
    harness.wait_until_idle()
    return card


def approve_proposal(harness, title="Proposed repair"):
    chief = harness.get_user("Hana")
    chief.click_button("Approve", chief.expect_message(title, "Approve"))
    harness.wait_until_idle()
