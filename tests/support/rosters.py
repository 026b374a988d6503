"""The ward with nights and call weekends, and helpers for tests that use it."""

from datetime import date, timedelta

from tests.support.harness import WARD

SETTINGS = (WARD / "department.toml").read_text()
STAFF = (WARD / "staff.csv").read_text()
EXTENDED_STAFF = STAFF + "Fay Wong,fay@example.org,,0,,,\nGus Hale,gus@example.org,,0,,,\n"
NIGHT_DUTY = '[[duty]]\nname = "Night"\nstart = 19:00:00\nend = 07:00:00\n'
REQUESTS_HEADER = "Name,From,To,Kind,Duty,Weight\n"


def build_call_weekend_rule(days='"fri", "sat", "sun"'):
    return f'[[rule]]\nname = "Call weekend"\nkind = "link"\nduties = "Night"\ndays = [{days}]\n'


def write_ward_schedule(
    tmp_path, first="2027-01-11", day_count=7, nights=None, default_assignee=None
):
    """Write the ward's weekday schedule and return its path.

    `nights` maps dates to the night's assignee. Other nights go to `default_assignee`.
    """
    lines = ["Date,Duty,Name"]
    for day in (date.fromisoformat(first) + timedelta(n) for n in range(day_count)):
        if day.weekday() < 5:
            lines += [f"{day},Neuro,Ana Ruiz", f"{day},Body,Ben Ode", f"{day},Mammo,Cara Lind"]
        if assignee := (nights or {}).get(str(day), default_assignee):
            lines.append(f"{day},Night,{assignee}")
    path = tmp_path / "published.csv"
    path.write_text("\n".join(lines) + "\n")
    return path


def start_ward_with_nights(create_harness, tmp_path, now, toml="", files=None):
    """Fay works the night from Tue Jan 12 to Wed Jan 13, and Gus all the others."""
    published = write_ward_schedule(
        tmp_path, nights={"2027-01-12": "Fay Wong"}, default_assignee="Gus Hale"
    )
    files = {"staff.csv": EXTENDED_STAFF} | (files or {})
    return create_harness(now=now, toml=NIGHT_DUTY + toml, files=files, published=published)


def read_unread_text(harness, name):
    """Wait until idle, then return the text of the unread messages of `name`."""
    harness.wait_until_idle()
    return "\n".join(message.text for message in harness.get_user(name).read_messages())


def list_open_cards(harness):
    """Wait until idle, then return Hana's messages that have an Approve button."""
    harness.wait_until_idle()
    return [
        message for message in harness.get_user("Hana").messages if "Approve" in message.buttons
    ]


def approve_all_proposals(harness):
    for _ in range(6):
        if not (cards := list_open_cards(harness)):
            return
        harness.get_user("Hana").click_button("Approve", cards[0])


def list_swap_choices(harness, name, duty, fields=None):
    person = harness.get_user(name)
    person.send_command("/rota swap")
    assert person.submit_form({"My duty": duty} | (fields or {})) == {}
    message = person.expect_message(duty)
    return [option["text"]["text"] for _, menu in message.controls for option in menu["options"]]
