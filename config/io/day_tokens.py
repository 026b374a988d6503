"""Tokenizes typed days and hours. Every character belongs to a token."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from radshift.model.department.calendar import FULL_WEEKDAYS

# Spelt out, because the calendar module's names follow the machine's locale.
MONTHS = [
    *("january", "february", "march", "april", "may", "june", "july", "august"),
    *("september", "october", "november", "december"),
]
NUMBER_WORDS = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
MENTION = re.compile(r"<@([UW][A-Z0-9]+)(?:\|[^>]*)?>")


class TokenKind(StrEnum):
    """Each value is one character, so that a regular expression can match a run of tokens."""

    RELATIVE = "r"  # today, tomorrow
    WEEKDAY = "w"
    DATE = "d"
    NUMBER = "n"
    LENGTH = "l"  # three days
    MORE = "m"  # one more day
    WEEK = "k"  # next week, this weekend
    PART = "p"  # of a day
    CLOCK = "c"
    FROM = "<"
    AFTER = "a"
    BEFORE = "b"
    UNTIL = "-"
    AND = "&"
    COMMA = ","
    BACK = "!"
    FILLER = "_"  # says nothing about when
    UNKNOWN = "?"


class Token(NamedTuple):
    """A word or phrase, with the named groups of the pattern that found it."""

    kind: TokenKind
    fields: dict[str, str]


def _build_prefix_pattern(names: Sequence[str]) -> str:
    """Return a pattern that matches any prefix of three or more letters of `names`."""
    return "|".join(name[:end] for name in names for end in range(len(name), 2, -1))


_MONTH = rf"(?P<month>{_build_prefix_pattern(MONTHS)})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"(?:,? (?P<year>20\d\d))?"
_NO_UNIT = r"(?! ?(?:[ap]m|d|days?|weeks?)\b|[:./]\d)"
_COUNT = rf"(?P<count>\d{{1,3}} ?|(?:an?|{'|'.join(NUMBER_WORDS)}) )"
_UNIT = r"(?P<unit>d|day|week)s?"
_PARTS = "morning|afternoon|evening|night"
_STATES = "out|off|sick|ill|unwell|home|away|absent"
_FILLERS = [
    r"(?:won'?t|will not|can'?t|cannot|can not|not going to|not able to|unable to) "
    r"(?:be (?:in|there|at work)|come(?: in)?|make it(?: in)?|work)",
    r"not (?:coming(?: in)?|in|working|feeling well|well)|call(?:ing)? (?:in|out|off)",
    r"i am|i'?m|i'?ll|i will|i have to|need to|have to|going to|(?:to|at|from) work",
    r"(?:the )?rest of(?: the day)?|(?:the )?(?:all|whole|entire|full) day",
    r"(?:a )?(?:sick day|day off)|as well",
    rf"good (?:morning|afternoon|evening)|thank you|in the(?= (?:{_PARTS}))|at(?= night)",
    rf"{_STATES}|is|will|be|i|me|on|the|of|for|only|just|still|again|too|stay(?:ing)?|feeling",
    r"please|pls|sorry|so|thanks|thx|hi|hello|hey|team|unfortunately|apologies",
]
# The first that matches wins.
_PATTERNS = [
    (TokenKind.DATE, r"(?P<year>\d{4})[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)"),
    (
        TokenKind.WEEK,
        r"(?:(?:until|through|thru|till?) )?(?:the )?(?:end|rest) of (?:the |this )?week",
    ),
    (TokenKind.FILLER, "|".join(_FILLERS)),
    (TokenKind.CLOCK, r"(?P<hour>\d\d?)(?:[:.](?P<minute>\d\d))? ?(?P<half>[ap])m"),
    (TokenKind.CLOCK, r"(?P<hour>\d\d?):(?P<minute>\d\d)|(?P<noon>noon|midday)"),
    (TokenKind.CLOCK, r"(?P<hour>\d\d?)\.(?P<minute>[0-5]\d)(?!\.)(?P<or_date>)"),
    (
        TokenKind.DATE,
        rf"(?P<one>\d\d?)[/.](?P<other>\d\d?)(?:[/.](?P<year>\d{{4}}|\d\d))?{_NO_UNIT}",
    ),
    (TokenKind.DATE, rf"{_MONTH} ?(?:the )?{_DAY}\b{_NO_UNIT}{_YEAR}"),
    (TokenKind.DATE, rf"{_DAY}(?: of |[ -])?{_MONTH}\b(?! ?\d\d?\b{_NO_UNIT}){_YEAR}"),
    (TokenKind.DATE, r"(?P<day>\d\d?)(?:st|nd|rd|th)"),
    (TokenKind.RELATIVE, r"(?P<plus2>day after tomorrow)|(?P<minus1>yesterday)|today|2day|now"),
    (TokenKind.RELATIVE, r"(?P<plus1>tomm?orr?ow|tmrw?|tmw)"),
    (TokenKind.RELATIVE, rf"this(?= (?:{_PARTS}|[ap]m)\b)|(?P<minus1>last)(?= night)"),
    (TokenKind.MORE, rf"(?:{_COUNT}more|another) {_UNIT}"),
    (TokenKind.LENGTH, rf"(?:next )?{_COUNT}{_UNIT}"),
    (TokenKind.WEEK, r"(?:all )?(?:(?P<which>this|next) )?week(?P<end>end)?"),
    (
        TokenKind.WEEKDAY,
        rf"(?:(?P<which>this|next) )?(?P<name>weds|{_build_prefix_pattern(FULL_WEEKDAYS)})\.?",
    ),
    (TokenKind.PART, rf"(?P<name>{_PARTS}|[ap]m)"),
    (TokenKind.NUMBER, r"(?P<day>\d\d?)"),
    (TokenKind.FROM, r"from|starting(?: from)?"),
    (TokenKind.AFTER, r"after"),
    (TokenKind.BEFORE, r"before"),
    (TokenKind.UNTIL, r"(?P<dash>-+)|through|thru|untill?|up to|to|'?till?"),
    (TokenKind.AND, r"and|also|plus|[&+/]"),
    (TokenKind.COMMA, r"[,;.!:()]"),
    (TokenKind.BACK, r"(?P<return>back)(?: in\b)?|cancel|undo"),
    (TokenKind.UNKNOWN, r"[\w']+|\S"),
]
# A token that ends in a letter or a digit must end its word.
_SCANNERS = [(kind, re.compile(rf"(?:{p})(?:(?<!\w)|(?!\w))")) for kind, p in _PATTERNS]
_PUNCTUATION = str.maketrans("‘’‐‑‒–—−", "''------", '*_`"“”\u200b\ufeff')
_RESPELLINGS = [
    (r":[a-z][a-z0-9+-]*:|[\u2600-\u27bf\ufe0f\U0001f300-\U0001faff]", " "),  # emoji
    (r"\b([ap])\.m\b\.?", r"\1m"),
    (r"\b(tonight|tonite|overnight)\b", "this night"),
    # "Am" is a verb where it opens a clause, and could be either before "out" elsewhere.
    (rf"(^|[,.;!] ?|\b(?:sorry|hi|so|and) )am(?= (?:{_STATES}|not|still|back|\w+ing)\b)", r"\1"),
    (rf"(?<!\bi )\bam(?= (?:{_STATES})\b)", "am ?"),
]


def normalize_message(text: str) -> str:
    """Return `text` in lower case, without Slack formatting or typographic punctuation."""
    text = unicodedata.normalize("NFKC", text).translate(_PUNCTUATION).replace("&amp;", "&")
    text = re.sub(r"<tel:[^|>]*\|([^>]*)>", r"\1", text)  # a date that a client took for a number
    return " ".join(text.casefold().split())


def find_mentioned_user(text: str) -> str | None:
    """Return the id of the first Slack user that the text mentions."""
    match = MENTION.search(text)
    return match[1] if match else None


def tokenize_text(text: str) -> Iterator[Token]:
    """Yield the tokens of `text`, except fillers. Unmatched text is `UNKNOWN`."""
    tokens = list(_scan_tokens(text))
    for index, token in enumerate(tokens):
        # The dash of "unwell - tomorrow" or of "today - sorry" makes no range.
        if "dash" in token.fields and (
            _is_filler_only(tokens[:index]) or _is_filler_only(tokens[index + 1 :])
        ):
            yield Token(TokenKind.COMMA, {})
        elif token.kind != TokenKind.FILLER:
            yield token


def _is_filler_only(tokens: list[Token]) -> bool:
    return bool(tokens) and all(
        token.kind in (TokenKind.FILLER, TokenKind.COMMA) for token in tokens
    )


def _scan_tokens(text: str) -> Iterator[Token]:
    text = normalize_message(text)
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    while text := text.strip():
        kind, match = next((k, m) for k, scanner in _SCANNERS if (m := scanner.match(text)))
        yield Token(kind, {k: v for k, v in match.groupdict().items() if v is not None})
        text = text[match.end() :]


def find_name_index(word: str, names: Sequence[str]) -> int:
    """Return the index in `names` of the weekday or month that `word` abbreviates."""
    return [name[:3] for name in names].index(word[:3])
