"""Reads each channel's Apprise URL from the environment. A URL is a secret, and is never shown."""

import os
from typing import TYPE_CHECKING
from urllib.parse import quote

from radshift.config.errors import ValidationIssues
from radshift.model.messages.routes import DEPARTMENT, DESK, EMAIL, SLACK, SMS

if TYPE_CHECKING:
    from apprise import NotifyBase

VARIABLE_PREFIX = "RADSHIFT_CHANNEL_"
ADDRESS_PLACEHOLDER = "{to}"
SAMPLE_ADDRESSES = {EMAIL: "name@example.org", SMS: "+12025550100"}  # parsed, never sent to


def get_variable_name(channel_name: str) -> str:
    return VARIABLE_PREFIX + channel_name.upper()


def read_channel_urls() -> dict[str, str]:
    """Return the URL templates by channel name. Raises `InvalidInputError` if one is invalid."""
    urls = {
        variable.removeprefix(VARIABLE_PREFIX).lower(): url.strip()
        for variable, url in sorted(os.environ.items())
        if variable.startswith(VARIABLE_PREFIX) and url.strip()
    }
    issues = ValidationIssues()
    for name, url in urls.items():
        if error := _find_url_error(name, url):
            issues.add_error(get_variable_name(name), error)
    issues.raise_errors()
    return urls


def create_service(url_template: str, address: str) -> "NotifyBase | None":
    """Return the Apprise service that sends to `address`, or None if its URL is invalid."""
    from apprise import Apprise, AppriseAsset  # slow to import

    url = url_template.replace(ADDRESS_PLACEHOLDER, quote(address, safe=""))
    return Apprise.instantiate(url, AppriseAsset(app_id="radshift", app_desc="radshift"))


def _find_url_error(name: str, url: str) -> str | None:
    if name in (SLACK, DESK):
        return f'the name "{name}" is reserved: choose another'
    if name != DEPARTMENT and ADDRESS_PLACEHOLDER not in url:
        return f"write {ADDRESS_PLACEHOLDER} in the URL where the recipient's address belongs"
    # The format of other channels' addresses is unknown: `doctor` tries the staff table's.
    can_parse = name == DEPARTMENT or name in SAMPLE_ADDRESSES
    if can_parse and create_service(url, SAMPLE_ADDRESSES.get(name, "")) is None:
        return "this is not a valid Apprise URL: see docs/notifications.md"
    return None
