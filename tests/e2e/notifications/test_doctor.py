"""What `radshift doctor` says about each notification channel."""

import pytest

from radshift.bot.apprise.urls import read_channel_urls
from radshift.config.errors import InvalidInputError
from radshift.daemon.core.routing import get_address
from radshift.model.department.staff import Person
from tests.support.cli import run_radshift
from tests.support.harness import WARD, copy_department

STAFF = (WARD / "staff.csv").read_text().replace("Preference 3", "Preference 3,Phone")


@pytest.fixture
def directory(tmp_path, monkeypatch, mail, sms):
    for name in ("BOT_TOKEN", "APP_TOKEN", "SIGNING_SECRET"):
        monkeypatch.delenv(f"SLACK_{name}", raising=False)
    monkeypatch.setenv("RADSHIFT_CHANNEL_EMAIL", mail.url)
    monkeypatch.setenv("RADSHIFT_CHANNEL_SMS", sms.url)
    files = {"staff.csv": STAFF.replace("chief,0,,,", "chief,0,,,,+1 202 555 0101", 1)}
    return copy_department(WARD, tmp_path, '[web]\nurl = "https://rota.example.org"', files)


def test_doctor_sends_only_when_asked_and_shows_no_url(directory, mail, sms):
    status, output, _ = run_radshift("doctor", directory)
    assert (status, mail.messages, sms.messages) == (0, [], [])
    assert "127.0.0.1 accepts the connection" in output and "no address for Omar Reyes" in output

    sms.is_down = True
    status, output, _ = run_radshift("doctor", directory, "--send-test", "Hana Ito")
    assert (status, [message.recipient for message in mail.messages]) == (1, ["hana@example.org"])
    assert "failed: check RADSHIFT_CHANNEL_SMS" in output and "secret-path" not in output


@pytest.mark.parametrize("url", ["json://127.0.0.1/hunter2", "nothing://a:hunter2@127.0.0.1/{to}"])
def test_invalid_url_names_its_variable_and_not_its_secret(url, monkeypatch, caplog):
    monkeypatch.setenv("RADSHIFT_CHANNEL_SMS", url)
    with pytest.raises(InvalidInputError, match="RADSHIFT_CHANNEL_SMS") as error:
        read_channel_urls()
    assert "hunter2" not in str(error.value) + caplog.text


@pytest.mark.parametrize(
    ("phone", "expected"),
    [
        ("+1 (202) 555-0101", "+12025550101"),
        ("+44 (0)20 7946 0000", "+442079460000"),
        ("(202) 555-0101", ""),
        ("+1 202 555 0101 x12", ""),
        ("+1 202 555 0101, +1 202 555 0102", ""),
    ],
)
def test_sms_goes_only_to_an_unambiguous_number(phone, expected):
    assert get_address(Person("Ana Ruiz", phone=phone), "sms") == expected
