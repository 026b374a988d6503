"""The type of the table in which each feature lists its renderers."""

from collections.abc import Callable, Mapping
from typing import Any

from radshift.bot.slack.blocks import Message
from radshift.bot.slack.forms import Form
from radshift.model.messages.base import Result

Renderers = Mapping[type[Result], Callable[[Any], Message | Form]]
