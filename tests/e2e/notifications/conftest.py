"""The ward at 01:00, during a night duty with a backup, with email and SMS on loopback."""

import pytest

from tests.support.harness import WARD_WEEK
from tests.support.mail import MailServer, WebhookServer

DUTIES = """
[[duty]]
name = "Night"
days = "tue"
start = 19:00:00
end = 07:00:00

[[duty]]
name = "Backup"
days = "tue"
backup_for = "Night"
"""
STAFF = """Name,Email,Role,Phone,Mammography,Preference 1,Preference 2,Preference 3
Hana Ito,hana@example.org,chief,+1 (202) 555-0101,0,,,
Dev Rao,dev@example.org,deputy,+1 202 555 0102,0,,,
Ana Ruiz,ana@example.org,,,1,Neuro,Mammo,
Ben Ode,ben@example.org,,,0,Body,,
Cara Lind,cara@example.org,,,1,Mammo,,
Eli Fox,eli@example.org,,,0,,Neuro,Body
Fay Wong,fay@example.org,,,0,,,
Gus Hale,gus@example.org,,+1 202 555 0107,0,,,
"""


@pytest.fixture
def mail():
    with MailServer() as server:
        yield server


@pytest.fixture
def sms():
    with WebhookServer() as server:
        yield server


@pytest.fixture
def start_night(mail, sms, create_harness, tmp_path):
    """Return a function that starts the ward with the named channels, everyone in DND."""

    def start(*channel_names, toml="", is_muted=True, has_slack=True):
        week = tmp_path / "week.csv"
        nights = "2027-01-12,Night,Fay Wong\n2027-01-12,Backup,Gus Hale\n"
        week.write_text(WARD_WEEK.read_text() + nights)
        harness = create_harness(
            now="2027-01-13 01:00",
            toml=DUTIES + toml,
            files={"staff.csv": STAFF},
            published=week,
            start=False,
        )
        urls = {"email": mail.url, "sms": sms.url, "department": sms.url}
        harness.channel_urls = {name: urls[name] for name in channel_names}
        for actor in harness.slack.actors.values():
            actor.user.is_in_do_not_disturb = is_muted
        if not has_slack:
            harness.credentials = None
        harness.start()
        return harness

    return start
