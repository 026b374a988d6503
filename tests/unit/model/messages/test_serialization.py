import json
from dataclasses import fields, is_dataclass
from datetime import UTC, date, datetime, time, timedelta
from enum import Enum
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints

import pytest
from pydantic import BaseModel

from radshift.bot.slack.render import render_message
from radshift.model.messages.base import Command, Prompt, Result
from radshift.model.messages.leave import RequestLeave
from radshift.model.messages.registry import RESULT_TYPES
from radshift.model.messages.serialization import decode_notice, encode_notice

SAMPLES = {
    str: "leave",
    int: 3,
    float: 1.5,
    bool: True,
    date: date(2027, 1, 11),
    time: time(7, 30),
    datetime: datetime(2027, 1, 11, 7, 30, tzinfo=UTC),
    timedelta: timedelta(minutes=10),
    Command: RequestLeave(first=date(2027, 1, 11)),
}


def build_sample(annotation):
    """Return a value of the type `annotation`, with every optional field and collection filled."""
    if annotation in SAMPLES:
        return SAMPLES[annotation]
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        return arguments[0]
    if origin in (Union, UnionType):
        return build_sample([argument for argument in arguments if argument is not NoneType][-1])
    if origin:
        items = [build_sample(argument) for argument in arguments if argument is not ...]
        if origin in (tuple, frozenset):
            return origin(items)
        return dict([items]) if len(items) == 2 else items
    if issubclass(annotation, Enum):
        return list(annotation)[-1]
    if is_dataclass(annotation):
        names = [field.name for field in fields(annotation)]
    else:
        names = annotation.model_fields if issubclass(annotation, BaseModel) else annotation._fields
    hints = get_type_hints(annotation)
    return annotation(**{name: build_sample(hints[name]) for name in names})


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", sorted(RESULT_TYPES.keys() - {"Prerendered"}))
def test_result_round_trips_through_json(kind):
    result = build_sample(RESULT_TYPES[kind])
    decoded = decode_notice(*json.loads(json.dumps(encode_notice(result))))
    assert decoded == result
    assert render_message(decoded) == render_message(result)


def test_text_round_trips():
    assert encode_notice("Done.") == ("Text", {"text": "Done."})
    assert decode_notice("Text", {"text": "Done."}) == "Done."


def test_only_answers_to_queries_lack_a_stored_name():
    unstored_types = set(Result.__subclasses__()) - {Prompt, *RESULT_TYPES.values()}
    assert {result_type.__name__ for result_type in unstored_types} == {
        *("CombinedAnswer", "DepartmentAnswer", "Home", "OnNow", "PendingDecisions", "PersonWeek")
    }
