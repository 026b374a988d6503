"""What is passed on of a typed reply."""

import pytest

from radshift.config.io.reply_redaction import MAX_REPLY_LENGTH, redact_reply


@pytest.mark.parametrize(
    ("typed", "passed"),
    [
        ("I can’t come, I am out of town", "I can't come, I am out of town"),
        ("OK! I'll be back at 9.30", "OK! I'll be back at 9.30"),
        ("Sorry, fever, 39.5 and a cough. Can't come", "Sorry, […] Can't come"),
        ("my back is out", ""),
        ("I have an ultrasound today", ""),
        ("can't come I have the flu", ""),
        ("🤒", ""),
        ("<!channel> no", ""),
        ("", ""),
    ],
)
def test_only_harmless_clauses_are_kept(typed, passed):
    assert redact_reply(typed) == passed


def test_a_long_reply_is_cut():
    assert len(redact_reply("no, " * 5000)) < 2 * MAX_REPLY_LENGTH
