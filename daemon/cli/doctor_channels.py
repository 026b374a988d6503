"""The checks of `radshift doctor` on email, SMS and the other Apprise channels."""

import smtplib
from collections.abc import Iterator, Mapping, Sequence

from radshift.bot.apprise.channel import AppriseChannel
from radshift.bot.apprise.urls import SAMPLE_ADDRESSES, create_service, get_variable_name
from radshift.bot.slack.connection.network import is_loopback
from radshift.config.folder import DepartmentConfig
from radshift.daemon.cli.diagnosis import Diagnosis
from radshift.daemon.core.routing import EVERYONE, get_address
from radshift.model.department.formatting import format_list
from radshift.model.messages.routes import DEPARTMENT, EMAIL, SMS

TEST_MESSAGE = "This is a test from radshift doctor. There is nothing to do."
ADDRESS_HINTS = {
    EMAIL: "fill in the Email column",
    SMS: 'write the Phone or SMS column in international form, such as "+1 202 555 0100"',
}


def check_channels(
    urls: Mapping[str, str], configs: Sequence[DepartmentConfig], test_recipient: str | None
) -> Iterator[Diagnosis]:
    """Check each channel of `urls`, and send a test to the person named `test_recipient`."""
    if not urls:
        effect = "no email or SMS is set up, so nobody in Do Not Disturb is alerted"
        text = f"{effect}: see docs/notifications.md"
        yield Diagnosis("MEND" if test_recipient else "note", "channels", text)
    for config in configs if urls.keys() - {DEPARTMENT} else ():
        if not (web_url := config.settings.web.url) or is_loopback(web_url):
            problem = "answer links open only on this machine: set url under [web]"
            yield Diagnosis("MEND", "channels", f"{config.department.name}: {problem}")
    for name, url in urls.items():
        for config in configs if name != DEPARTMENT else ():
            yield from _check_addresses(name, url, config)
        if test_recipient:
            yield _send_test_message(name, url, configs, test_recipient)
        else:
            yield _check_service(name, url)


def _check_addresses(name: str, url: str, config: DepartmentConfig) -> Iterator[Diagnosis]:
    department = config.department
    addresses = {person.name: get_address(person, name) for person in department.people}
    if missing := [person for person, address in addresses.items() if not address]:
        hint = ADDRESS_HINTS.get(name, f'fill in a staff column named "{name}"')
        problem = f"no address for {format_list(missing, max_items=10)}"
        yield Diagnosis("note", name, f"{department.name}: {problem}: {hint}")
    if invalid := [
        p for p, address in addresses.items() if address and create_service(url, address) is None
    ]:
        problem = f"{get_variable_name(name)} is no valid URL for {format_list(invalid)}"
        yield Diagnosis("MEND", name, f"{department.name}: {problem}")


def _check_service(name: str, url: str) -> Diagnosis:
    """Log in to an SMTP server. Any other service can be checked only by sending."""
    from apprise.plugins.email.base import NotifyEmail
    from apprise.plugins.email.smtp import AppriseSMTPController

    service = create_service(url, SAMPLE_ADDRESSES[EMAIL]) if name == EMAIL else None
    if not isinstance(service, NotifyEmail):
        return Diagnosis("note", name, "not contacted: --send-test NAME sends a test message")
    try:
        with AppriseSMTPController(
            service.smtp_host,
            service.port or 0,
            str(service.secure_mode),
            service.user,
            service.password,
            service.verify_certificate,
        ):
            return Diagnosis("ok", name, f"{service.smtp_host} accepts the connection")
    except (OSError, smtplib.SMTPException) as error:
        hint = f"check {get_variable_name(name)}"
        return Diagnosis("MEND", name, f"{service.smtp_host} failed ({error}): {hint}")


def _send_test_message(
    name: str, url: str, configs: Sequence[DepartmentConfig], recipient: str
) -> Diagnosis:
    person = next(filter(None, (c.department.people_by_name.get(recipient) for c in configs)), None)
    if person is None:
        return Diagnosis("MEND", name, f'--send-test: "{recipient}" is not in the staff table')
    address = EVERYONE if name == DEPARTMENT else get_address(person, name)
    if not address:
        return Diagnosis("MEND", name, f"{recipient} has no address, so no test was sent")
    if AppriseChannel(name, url).send_directly(address, TEST_MESSAGE):
        return Diagnosis("ok", name, f"a test message for {address} was accepted")
    return Diagnosis("MEND", name, f"a test message failed: check {get_variable_name(name)}")
