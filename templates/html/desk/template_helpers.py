"""The filters and globals that the desk's templates use."""

import secrets
from collections.abc import Callable
from typing import Any

from radshift.model.department.calendar import format_day, format_day_range
from radshift.model.messages.base import encode_duty_day, hash_name
from radshift.templates.formatting import phrases, proposals
from radshift.templates.formatting.values import (
    extract_phone_number,
    format_number,
    format_period,
    format_quantity,
    format_signed,
)
from radshift.templates.html.desk.duty_names import split_parenthetical
from radshift.templates.html.desk.message_markup import convert_mrkdwn

TEMPLATE_FILTERS: dict[str, Callable[..., object]] = {
    "convert_mrkdwn": convert_mrkdwn,
    "extract_phone_number": extract_phone_number,
    "format_day": format_day,
    "format_gap": phrases.format_gap,
    "format_number": format_number,
    "format_open_position": lambda gap: phrases.format_open_position(
        gap.day, gap.label, gap.position_count
    ),
    "format_quantity": format_quantity,
    "format_signed": format_signed,
    "split_parenthetical": split_parenthetical,
}
TEMPLATE_GLOBALS: dict[str, Any] = {
    "create_request_id": lambda: secrets.token_hex(16),
    "encode_duty_day": encode_duty_day,
    "format_day_range": format_day_range,
    "format_period": format_period,
    "hash_name": hash_name,
    "phrases": phrases,
    "proposal_phrases": proposals,
}
