from datetime import date, time, timedelta
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radshift.config.io.absence_text_parser import Span, parse_days, parse_sick_call
from radshift.config.io.day_tokens import find_mentioned_user
from radshift.config.io.token_values import AFTERNOON, EVENING, MORNING

TUESDAY = date(2027, 1, 12)


def to_span(first, last=None, hours=None):
    return Span(date(2027, 1, first), date(2027, 1, last or first), hours)


READABLE = {
    (to_span(12),): ["", " ", "today", "Today.", "I’m out today, sorry!", "tue", "rest of the day",
                     "1/12", "Jan 12", "12 Jan", "jan. 12th", "January 12, 2027", "2027-01-12",
                     "1/12/27", "the 12th", "*today*", "“today”", "1 day", "me",
                     "sorry, am out today",
                     "can't come in today", "Good morning, I won’t be in", "today (tue)",
                     "today, back tomorrow", "today and tonight",
                     "2day", "today 🤒", "today :face_with_thermometer:", "12-Jan"],
    (to_span(13),): ["tomorrow", "Tmrw", "tommorow", "weds", "Wed, Jan 13", "wed 1/13", "for wed"],
    (to_span(14),): ["thu", "Thurs", "on Thursday", "this thu", "day after tomorrow"],
    (to_span(11),): ["yesterday"],
    (to_span(18),): ["mon", "next monday"],
    (to_span(21),): ["thu next week"],
    (to_span(18, 20),): ["next week, mon-wed", "mon to wed next week"],
    (to_span(12, 13),): ["today and tomorrow", "today &amp; tomorrow", "today, tomorrow",
                         "two days", "today/tomorrow", "tue wed", "Jan 12 and 13"],
    (to_span(12, 14),): ["3 days", "for the next 3 days", "3d", "1/12-1/14", "1/12 – 1/14",
                         "1/12—1/14", "1/12--1/14", "1/12-14", "Jan\u00a012-14", "12-14 Jan",
                         "tue-thu", "from today to thu", "2027-01-12 to 2027-01-14",
                         "2027-01-12-2027-01-14", "tue, wed and thu", "12th-14th",
                         "Jan 12-Jan 14", "1/12, 13, 14", "tue wed thu"],
    (to_span(12, 15),): ["until friday", "thru Fri", "’til fri", "till 1/15", "today until fri"],
    (to_span(13, 15),): ["tomorrow for 3 days", "3 days starting tomorrow", "tomorrow-fri"],
    (to_span(14, 18),): ["thu-mon"],
    (to_span(12, 17),): ["rest of the week", "this week", "until the end of the week"],
    (to_span(12, 18),): ["a week"],
    (to_span(18, 24),): ["next week"],
    (to_span(16, 17),): ["this weekend"],
    (to_span(13), to_span(15)): ["wed and fri"],
    (to_span(15), to_span(19)): ["fri and tue"],
    (to_span(12, hours=AFTERNOON),): ["this afternoon", "pm", "today p.m."],
    (to_span(12, hours=MORNING),): ["this morning", "I am out this morning", "until noon"],
    (to_span(13, hours=MORNING),): ["tomorrow morning", "wed am", "tomorrow, morning only"],
    (to_span(12, hours=EVENING),): ["tonight", "this evening"],
    (to_span(12, hours=(time(14, 30), time(0))),): ["after 2:30pm", "from 14:30"],
    (to_span(13, hours=(time(9), time(13))),): ["tomorrow 9am-1pm", "wed 9-1pm"],
    (to_span(13, hours=MORNING), to_span(13, hours=AFTERNOON)): ["tomorrow morning and afternoon"],
    (to_span(12, hours=EVENING), to_span(13)): ["tomorrow and tonight"],
    (to_span(12, hours=AFTERNOON), to_span(13)): ["this afternoon and tomorrow"],
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "spans"), [(text, spans) for spans, texts in READABLE.items() for text in texts]
)
def test_reads_what_people_type(text, spans):
    call = parse_sick_call(text, TUESDAY)
    assert (call.spans, call.is_return, call.is_certain) == (spans, False, True)


@pytest.mark.parametrize(
    "text",
    ["flu", "not tomorrow", "tomorrow, migraine", "back pain", "2/30", "13/1", "1/14-1/12", "12",
     "1-12", "0 days", "999 days", "thu 1/15", "until", "until friday morning", "since monday",
     "cancel thu", "<@U1> <@U2>", "@ana", "<!channel>", "today " * 200,
     "in 3 days", "I'm in tomorrow", "until tuesday", "next thu", "back tuesday", "1/2 day",
     "from thu", "wed and thu morning", "tomorrow am off", "morning, out tomorrow", "today and",
     "today or tomorrow", "tomorrow?", "one more day", "2pm", "9-5", "12/1", "the 11th",
     "tomorrow, thu", "thu to mon next week"],
)  # fmt: skip
def test_guesses_nothing(text):
    assert not parse_sick_call(text, TUESDAY).is_certain


@pytest.mark.parametrize(
    ("text", "guess"),
    [
        ("flu", to_span(12)),
        ("migraine, tomorrow and thu", to_span(13, 14)),
        ("mon-wed", to_span(12, 13)),
        ("until tuesday", to_span(12, 19)),
        ("back tuesday", to_span(12, 18)),
        ("out today, back fri", to_span(12, 14)),
        ("until 9.30", to_span(12, hours=(time(0), time(9, 30)))),
        ("back pain", to_span(12)),
    ],
)
def test_a_doubtful_text_gives_its_likeliest_reading(text, guess):
    call = parse_sick_call(text, TUESDAY)
    assert (call.spans, call.is_certain, call.is_return) == ((guess,), False, False)


def test_until_an_hour_of_a_later_day_may_begin_now():
    today = date(2027, 1, 12)
    call = parse_sick_call("until noon tomorrow", today)
    assert not call.is_certain and call.spans == ((today, date(2027, 1, 13), None),)
    assert parse_sick_call("tomorrow until noon", today).is_certain


@pytest.mark.parametrize("text", ["1/2", "until 12am"])
def test_a_day_long_past_or_an_empty_stretch_is_doubted(text):
    assert not parse_sick_call(text, date(2027, 1, 12)).is_certain


def test_one_more_day_follows_the_days_reported():
    call = parse_sick_call("two more days", TUESDAY, out_until=TUESDAY)
    assert (call.spans, call.is_certain) == ((to_span(13, 14),), True)


def test_a_morning_that_is_over_may_be_tomorrows():
    call = parse_sick_call("in the morning", TUESDAY, now=time(22))
    assert (call.spans, call.is_certain) == ((to_span(13, hours=MORNING),), False)


def test_a_query_takes_the_likelier_reading_but_no_unknown_word():
    assert parse_days("next thu", TUESDAY) == (to_span(21),)
    assert parse_days("whenever", TUESDAY) is None


@pytest.mark.parametrize(
    ("today", "text", "first", "last"),
    [
        ("2026-12-30", "1/2", "2027-01-02", "2027-01-02"),
        ("2026-12-30", "12/31-1/2", "2026-12-31", "2027-01-02"),
        ("2026-12-30", "dec 31-2", "2026-12-31", "2027-01-02"),
        ("2026-12-30", "until mon", "2026-12-30", "2027-01-04"),
        ("2027-01-01", "Dec 31 - Jan 3", "2026-12-31", "2027-01-03"),
        ("2027-01-12", "Sept 3", "2027-09-03", "2027-09-03"),
        ("2027-12-30", "feb 29", "2028-02-29", "2028-02-29"),
    ],
)
def test_year_ends(today, text, first, last):
    spans = parse_sick_call(text, date.fromisoformat(today)).spans
    assert spans == (Span(date.fromisoformat(first), date.fromisoformat(last)),)


def test_day_first():
    assert parse_sick_call("13/1-14/1", TUESDAY, day_first=True).spans == (to_span(13, 14),)


@pytest.mark.parametrize(
    "text", ["<@U0A1> tomorrow", "tomorrow for <@U0A1|ana>", "<@U0A1> is out wed"]
)
def test_someone_else(text):
    call = parse_sick_call(text, TUESDAY)
    assert (find_mentioned_user(text), call.spans, call.is_certain) == (
        "U0A1",
        (to_span(13),),
        True,
    )


def test_a_mention_survives_unreadable_dates():
    assert find_mentioned_user("<@W9> whenever") == "W9"


@pytest.mark.parametrize(
    ("text", "day"), [("I’m back", 12), ("cancel", 12), ("back to work on thu", 14)]
)
def test_back(text, day):
    call = parse_sick_call(text, TUESDAY)
    assert (call.is_return, call.spans, call.is_certain) == (True, (to_span(day),), True)


WORDS = sorted({word for texts in READABLE.values() for text in texts for word in text.split()})


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=4), max_size=5).map(" ".join))
def test_any_text_gives_ordered_days(text):
    call = parse_sick_call(text, TUESDAY)
    assert call.spans and all(span.first <= span.last for span in call.spans)


BEFORE = ["", "", "sorry, ", "Hi, am out ", "I'm off ", "can't come in ", "out ", "unwell - "]
AFTER = ["", "", ".", ", sorry!", " only", " 🤒", ", thanks"]
# Each may change the days meant, so none may be read past.
DISTRACTIONS = ["not ", "maybe ", "since ", "except ", "probably ", "half day ", "in ", "xmas "]
PARTS = {"morning": MORNING, "afternoon": AFTERNOON, "after 3pm": (time(15), time(0))}


def format_random_day(random, day, today):
    days_ahead = (day - today).days
    spellings = [f"{day:%b} {day.day}", f"{day.day} {day:%B}", f"{day.month}/{day.day}", str(day)]
    spellings += [f"{day:%a}, {day:%b} {day.day}", f"{day:%A} {day.month}/{day.day}"]
    spellings += [f"{day:%a}", f"{day:%A}"] * 3 * (days_ahead < 7)
    spellings += [["yesterday", "today", "tomorrow"][days_ahead + 1]] * 4 if days_ahead < 2 else []
    spellings += [f"{day:%A} next week"] * (
        (day - today).days - day.weekday() + today.weekday() == 7
    )
    return random.choice(spellings)


def format_random_span(random, span, today):
    first, last = (format_random_day(random, day, today) for day in span[:2])
    days = (span.last - span.first).days + 1
    if span.hours:
        part = next(words for words, hours in PARTS.items() if hours == span.hours)
        return random.choice([f"{first} {part}", f"{first}, {part}", f"{part} {first}"])
    if days == 1:
        return first
    spellings = [f"{first}{link}{last}" for link in ("-", " - ", " to ", " thru ", " until ")]
    spellings += [
        f"from {first} till {last}",
        f"{first} for {days} days",
        f"{days} days from {first}",
    ]
    spellings += [f"{first} and {last}", f"{first}, {last}"] * (days == 2)
    spellings += [f"until {last}", f"{days} days", f"for the next {days}d"] * (span.first == today)
    return random.choice(spellings)


@pytest.mark.parametrize("seed", range(4))
def test_a_span_in_any_phrasing_is_read_back_or_left_to_the_form(seed):
    random, read = Random(seed), 0
    for _ in range(500):
        today = date(2027, 1, 1) + timedelta(random.randrange(365))
        first = today + timedelta(random.choice([0, 0, 0, 1, 1, 2, 3, 5, 6, 9]))
        days = random.choice([0, 0, 0, 1, 1, 2, 3, 7])
        hours = None if days else random.choice([None, None, *PARTS.values()])
        span = Span(first, first + timedelta(days), hours)
        lead, words = random.choice(BEFORE), format_random_span(random, span, today)
        text = random.choice([str, str.upper, str.title])(lead + words + random.choice(AFTER))
        if words.count("day next week") == 1 and days and words[-9:] == "next week":
            continue  # "Monday to Tuesday next week" puts both in that week
        call = parse_sick_call(text, today)
        assert not call.is_certain or (call.spans, call.is_return) == ((span,), False), (
            text,
            today,
        )
        assert not parse_sick_call(random.choice(DISTRACTIONS) + words, today).is_certain, words
        read += call.is_certain
    assert read > 400


@pytest.mark.parametrize(
    ("text", "expected_span"),
    [
        ("3 days, tue-thu", to_span(12, 14)),
        ("3 days tue-thu", to_span(12, 14)),
        ("3 days (tue, wed, thu)", to_span(12, 14)),
        ("3 days until thu", to_span(12, 14)),
        ("wed-fri, 3 days", to_span(13, 15)),
        ("2 days thu and fri", to_span(14, 15)),
        ("1/12-1/14, tue-thu", to_span(12, 14)),
        ("1/20-1/21 (wed-thu)", to_span(20, 21)),
        ("until thu, tue-thu", to_span(12, 14)),
        ("today and tomorrow (tue and wed)", to_span(12, 13)),
        ("<tel:2027-01-14|2027-01-14>", to_span(14)),
    ],
)
def test_consistent_restatement_is_certain(text, expected_span):
    call = parse_sick_call(text, TUESDAY)
    assert (call.spans, call.is_certain) == ((expected_span,), True)


@pytest.mark.parametrize(
    "text",
    ["2 days, tue-thu", "tue-thu, 4 days", "3 days until fri", "tomorrow, two days",
     "1/12-1/14, tue-fri", "1/12-1/14, mon-wed", "wed-thu, 1/20-1/21",
     "today and tomorrow (wed and thu)", "tomorrow, tuesday", "next week, 1/25-1/29",
     "one more day, fri"],
)  # fmt: skip
def test_inconsistent_restatement_is_ambiguous(text):
    assert not parse_sick_call(text, TUESDAY, out_until=TUESDAY).is_certain
