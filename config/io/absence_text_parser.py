"""Parses the days and hours that people type after /sick.

A result is certain only if every token is consumed and none is ambiguous. An uncertain result may
only prefill a form. Results hold no text, which could be the reason for an absence.
"""

import re
from calendar import SATURDAY, SUNDAY
from dataclasses import dataclass, replace
from datetime import date, time, timedelta
from typing import NamedTuple

from radshift.config.io.day_tokens import MENTION, Token, TokenKind, find_name_index, tokenize_text
from radshift.config.io.token_values import Hours, TokenValues
from radshift.model.department.calendar import DAY, FULL_WEEKDAYS, list_days

WEEK = 7 * DAY
MAX_TEXT_LENGTH = 300
MAX_SPAN = timedelta(days=366)

# Over the tokens' kinds. A day is a word, a date, or a weekday with its date.
_DAY = "(?:w,?d|wn(?!-c)|[rwdn])"
_HOURS = "<?c-c|n-c|[<ab-]c|[pc]"
# A length takes the next day as its start, unless that day opens a range or a list.
_LENGTH_FIRST = rf"l(?:<{_DAY}(?!-)|{_DAY}(?![-&,]*[rwdn]))?"
_CLAUSE = re.compile(
    rf"(?P<joint>[,&]*)(?P<early>{_HOURS})?"
    rf"(?P<days><?{_DAY}(?:-{_DAY}|l)?|-{_DAY}|{_LENGTH_FIRST}|[km])?(?P<late>{_HOURS})?"
)


class Span(NamedTuple):
    """Consecutive days, both ends included."""

    first: date
    last: date
    hours: Hours | None = None  # on each of those days; None is the whole day


@dataclass(frozen=True)
class ParsedSickCall:
    """The parsed text of a /sick command."""

    spans: tuple[Span, ...]  # never empty
    is_certain: bool = True
    is_return: bool = False  # the absence is over, and the one span is the day of return
    is_help: bool = False


def parse_sick_call(
    text: str,
    today: date,
    *,
    now: time = time(0),
    out_until: date | None = None,
    day_first: bool = False,
) -> ParsedSickCall:
    """Read a sick call. `out_until` is the last day already reported, for "one more day"."""
    words = MENTION.sub(" ", text[:MAX_TEXT_LENGTH])
    if words.strip().casefold() in ("help", "?"):
        return ParsedSickCall((Span(today, today),), is_help=True)
    values = TokenValues(today, day_first)
    values.mark_ambiguous_if(len(text) > MAX_TEXT_LENGTH or len(set(MENTION.findall(text))) > 1)
    tokens = list(tokenize_text(words))
    index = next((n for n, token in enumerate(tokens) if token.kind == TokenKind.BACK), None)
    if index is None:
        call = ParsedSickCall(_SpanParser(values, now, out_until).parse_spans(tokens))
    else:
        call = _parse_return(values, tokens[:index], tokens[index], tokens[index + 1 :])
    return replace(call, is_certain=values.is_certain)


def parse_days(text: str, today: date, *, day_first: bool = False) -> tuple[Span, ...] | None:
    """Return the days that the query `text` names, in order, or None if a word is unknown.

    Empty text means `today`. A query changes nothing, so ambiguous text gets its likelier meaning.
    """
    parser = _SpanParser(TokenValues(today, day_first), time(0), None)
    spans = parser.parse_spans(list(tokenize_text(text[:MAX_TEXT_LENGTH])))
    return spans if parser.is_fully_parsed and len(text) <= MAX_TEXT_LENGTH else None


def _parse_return(
    values: TokenValues, before: list[Token], word: Token, after: list[Token]
) -> ParsedSickCall:
    """Parse text around the token `word`: "back", "back on Thursday", "today, back tomorrow"."""
    today, parser = values.today, _SpanParser(values, time(0), None)
    spans, kinds = parser.parse_spans(after), _join_kinds(after).strip(",")
    day = spans[0].first
    values.mark_ambiguous_if(spans != (Span(day, day),))
    # "Cancel Thursday" takes back one day, and "back Monday" on a Monday may be a week off.
    values.mark_ambiguous_if(bool(kinds) and "return" not in word.fields)
    if kinds == TokenKind.WEEKDAY and day == today:
        values.mark_ambiguous_if(True)
        day += WEEK
    if not _join_kinds(before).strip(",") and (values.is_certain or day <= today):
        return ParsedSickCall((Span(day, day),), is_return=values.is_certain or "?" not in kinds)
    absent_spans = parser.parse_spans(before)
    if absent_spans[-1].last + DAY == day:
        return ParsedSickCall(absent_spans)
    values.mark_ambiguous_if(True)
    return ParsedSickCall(
        (Span(absent_spans[0].first, day - DAY),) if absent_spans[0].first < day else absent_spans
    )


class _SpanParser:
    """Parses tokens clause by clause, and marks each ambiguity in `values`."""

    def __init__(self, values: TokenValues, now: time, out_until: date | None) -> None:
        self._values, self._today = values, values.today
        self._now, self._out_until = now, out_until
        self.is_fully_parsed = True

    def parse_spans(self, tokens: list[Token]) -> tuple[Span, ...]:
        """Return the spans in `tokens`, sorted and merged. No day means today."""
        known_tokens = [
            token for token in tokens if token.kind not in (TokenKind.UNKNOWN, TokenKind.BACK)
        ]
        self._mark_unparsed_if(len(known_tokens) < len(tokens))
        known_tokens, monday = self._extract_week(known_tokens)
        kinds, spans = _join_kinds(known_tokens), list[Span]()
        self._values.mark_ambiguous_if(
            bool(re.search("^,*p,+[^,]|w[,&]*w[pc<ab]|w[,&]*w-c", kinds))
        )
        self._values.mark_ambiguous_if(
            TokenKind.WEEK in kinds and re.search("w[^&]*k|k[^&]*w", kinds)
        )
        end = 0
        # In "3 days, tue-thu" and "tue-thu, 3 days" the length restates the days and adds none.
        restating = re.fullmatch(r",*(l),*<?[-rwdk].*|.*[rwdnk],*(l),*", kinds)
        length_index = max(restating.start(1), restating.start(2)) if restating else None
        length, restatement_index = None, None
        for clause in _CLAUSE.finditer(kinds):
            self._mark_unparsed_if(clause.start() > end)
            end = clause.end()
            try:
                if (
                    clause.start("days") == length_index
                    and clause[0].strip(",") == TokenKind.LENGTH
                ):
                    length = self._values.parse_duration(known_tokens[clause.start("days")])
                elif restatement_index is None and self._repeats_weekday(
                    spans, known_tokens, clause
                ):
                    restatement_index, restatement = len(spans), list[Span]()
                    self._add_clause(
                        restatement, known_tokens, clause, monday, start=spans[0].first
                    )
                    spans += restatement
                else:
                    self._add_clause(spans, known_tokens, clause, monday)
            except (ValueError, OverflowError):
                self._mark_unparsed_if(True)
        self._check_restatements(spans, kinds, length, restatement_index)
        merged = _merge_spans(spans or [Span(self._today, self._today)])
        if length and len(merged) == 1 and merged[0].first == merged[0].last:
            merged = (merged[0]._replace(last=merged[0].first + length - DAY),)
        is_by_weekday = monday is None and re.match(",*<?w(?!,?d|n)", kinds)
        return self._correct_implausible(
            merged, bool(is_by_weekday and "which" not in _get_first_weekday_fields(known_tokens))
        )

    def _repeats_weekday(
        self, spans: list[Span], tokens: list[Token], clause: re.Match[str]
    ) -> bool:
        """Return whether `clause` opens with a weekday in `spans`, as in "1/12-1/14, tue-thu"."""
        if TokenKind.AND in clause["joint"] or not re.match("w(?!,?d|n)", clause["days"] or ""):
            return False
        weekday = find_name_index(tokens[clause.start("days")].fields["name"], FULL_WEEKDAYS)
        return any(day.weekday() == weekday for day in _get_days(spans))

    def _check_restatements(
        self, spans: list[Span], kinds: str, length: timedelta | None, restatement_index: int | None
    ) -> None:
        """Mark the text as ambiguous if `length` or a restated range disagrees with `spans`."""
        mark_ambiguous_if = self._values.mark_ambiguous_if
        mark_ambiguous_if(length is not None and length.days != len(_get_days(spans)))
        if restatement_index is not None:
            mark_ambiguous_if(
                _merge_spans(spans[:restatement_index]) != _merge_spans(spans[restatement_index:])
            )
        if TokenKind.AND in kinds or len(set(spans)) < 2:
            return
        # As in "next week, 1/25-1/29".
        mark_ambiguous_if(TokenKind.MORE in kinds or TokenKind.WEEK in kinds)
        # "Wed-Thu, 1/20-1/21" names the same weekdays in two weeks, and "tomorrow, Tuesday" on a
        # Tuesday is typed just after midnight.
        weekdays = [day.weekday() for day in _get_days(spans)]
        mark_ambiguous_if(TokenKind.WEEKDAY in kinds and len(set(weekdays)) < len(weekdays))
        mark_ambiguous_if(bool(re.search("r,*w", kinds)) and spans[-1].first == self._today + WEEK)

    def _mark_unparsed_if(self, condition: bool) -> None:
        self.is_fully_parsed &= not condition
        self._values.mark_ambiguous_if(condition)

    def _extract_week(self, tokens: list[Token]) -> tuple[list[Token], date | None]:
        """Remove "next week" from `tokens` such as "Mon-Wed next week". Also return its Monday."""
        kinds = _join_kinds(tokens)
        if not re.fullmatch(r",*(k,?<?w[-,&wp]*|<?w([-,&wp]*[wp])?,?k),*", kinds):
            return tokens, None
        week = tokens[kinds.index(TokenKind.WEEK)]
        if "which" not in week.fields or "end" in week.fields:
            return tokens, None
        monday = self._today - self._today.weekday() * DAY
        if week.fields["which"] == "next":
            monday += WEEK
        return [token for token in tokens if token is not week], monday

    def _add_clause(
        self,
        spans: list[Span],
        tokens: list[Token],
        clause: re.Match[str],
        monday: date | None,
        start: date | None = None,
    ) -> None:
        """Add one clause's span, or narrows the span before it to the clause's hours.

        If `spans` is empty, a weekday is the first one from `start`, `monday` or today.
        """
        conjunction, early, days, late = (
            tokens[clause.start(part) : clause.end(part)] if clause[part] else []
            for part in ("joint", "early", "days", "late")
        )
        mark_ambiguous_if, previous = self._values.mark_ambiguous_if, spans[-1] if spans else None
        mark_ambiguous_if(bool(early and late))
        hours = self._values.parse_hours(early or late) if early or late else None
        is_addition = TokenKind.AND in _join_kinds(conjunction)
        mark_ambiguous_if(any("dash" in part[0].fields for part in (early, days, late) if part))
        if not days and not hours:
            mark_ambiguous_if(is_addition and bool(spans))  # "today and", sent too soon
            return
        if not days and previous:
            mark_ambiguous_if(previous.first < previous.last)
            if previous.hours is None and not is_addition:  # "tomorrow, morning only"
                mark_ambiguous_if(len(spans) > 1)
                spans[-1] = previous._replace(hours=hours)
            else:
                spans.append(Span(previous.last, previous.last, hours))
            return
        after = previous.last if previous else start or monday or self._today
        first, last = self._parse_day_range(days, after) if days else (self._today, self._today)
        if not timedelta(0) <= last - first < MAX_SPAN:
            raise ValueError("backwards or too long")
        # "Until Friday morning" does not mean those hours of each day.
        mark_ambiguous_if(
            hours is not None and (first < last or (days[:1] and days[0].kind == TokenKind.UNTIL))
        )
        if not previous and first > self._today and _join_kinds(early).startswith(TokenKind.UNTIL):
            mark_ambiguous_if(True)  # "until noon tomorrow" may well begin now
            first = self._today
        if previous and not is_addition:
            # As in "today, tonight".
            mark_ambiguous_if(previous.last == first and previous.hours != hours)
            overlaps = first <= previous.last and previous.first <= last
            # Of two overlapping spans, one may be meant to narrow the other.
            mark_ambiguous_if(overlaps and (first, last) != previous[:2])
            # In "tomorrow, Thursday" the second may be meant to repeat the first.
            previous_kinds = _join_kinds(tokens[: clause.start("days") + 1]).replace(
                TokenKind.COMMA, ""
            )[-2:]
            distance = first - previous.last
            mark_ambiguous_if(
                previous_kinds in ("rw", "rd")
                and (distance == DAY or (distance > DAY and not conjunction))
            )
        mark_ambiguous_if(monday and not self._today <= first <= last < monday + WEEK)
        spans.append(Span(first, last, hours if first == last else None))

    def _parse_day_range(self, tokens: list[Token], after: date) -> tuple[date, date]:
        """Return the first and last day of a clause. A weekday is the next one from `after`."""
        values, today, kinds = self._values, self._today, _join_kinds(tokens)
        if kinds == TokenKind.WEEK:
            return self._parse_week(tokens[0])
        if kinds == TokenKind.MORE:
            last = self._out_until
            values.mark_ambiguous_if(last is None)
            first = last + DAY if last else today
            return first, first + values.parse_duration(tokens[0]) - DAY
        day_tokens = [
            t for t in tokens if t.kind not in (TokenKind.FROM, TokenKind.LENGTH, TokenKind.COMMA)
        ]
        if TokenKind.LENGTH in kinds:
            values.mark_ambiguous_if(not day_tokens and after != today)  # "tomorrow, two days"
            first = values.parse_day(day_tokens, after) if day_tokens else today
            return first, first + values.parse_duration(tokens[kinds.index(TokenKind.LENGTH)]) - DAY
        if TokenKind.UNTIL not in kinds:
            values.mark_ambiguous_if(TokenKind.FROM in kinds)  # with no end
            return (values.parse_day(day_tokens, after),) * 2
        index = _join_kinds(day_tokens).index(TokenKind.UNTIL)
        start, end = day_tokens[:index], day_tokens[index + 1 :]
        if _join_kinds(start) == TokenKind.NUMBER and "month" in end[-1].fields:  # 12-14 Jan
            start = [Token(TokenKind.DATE, end[-1].fields | start[0].fields)]
        first = values.parse_day(start, after) if start else after
        last = values.parse_day(end, first)
        if last == first and _join_kinds(end) == TokenKind.WEEKDAY:  # "until Monday", on a Monday
            values.mark_ambiguous_if(_join_kinds(start) != TokenKind.WEEKDAY)
            last += WEEK
        return first, last

    def _parse_week(self, token: Token) -> tuple[date, date]:
        today, is_next = self._today, token.fields.get("which") == "next"
        sunday = today + (SUNDAY - today.weekday()) * DAY
        if "end" in token.fields:
            self._values.mark_ambiguous_if(is_next)  # the coming one, or the one after
            return max(today, sunday - DAY), sunday
        self._values.mark_ambiguous_if(not is_next and today.weekday() >= SATURDAY)
        return (sunday + DAY, sunday + WEEK) if is_next else (today, sunday)

    def _correct_implausible(
        self, spans: tuple[Span, ...], is_by_weekday: bool
    ) -> tuple[Span, ...]:
        """Return `spans`, or a likelier interpretation if they are implausible, marked as
        ambiguous.
        """
        first, last, hours = spans[0]
        # "1/2" may be half a day, and "until 12am" is often meant as noon.
        self._values.mark_ambiguous_if(last < self._today - WEEK or hours == (time(0), time(0)))
        is_within = is_by_weekday and first < last and first - WEEK < self._today <= last - WEEK
        # "Fri-Mon" on a Monday is the coming weekend.
        if is_within and not (first.weekday() > last.weekday() == self._today.weekday()):
            self._values.mark_ambiguous_if(True)  # "Mon-Wed" on a Tuesday
            return (Span(self._today, last - WEEK),)
        has_ended = hours and hours[0] < hours[1] <= self._now
        if has_ended and len(spans) == 1 and last == self._today:
            self._values.mark_ambiguous_if(True)  # "in the morning", typed in the evening
            return (Span(first + DAY, last + DAY, hours),)
        return spans


def _join_kinds(tokens: list[Token]) -> str:
    return "".join(token.kind for token in tokens)


def _get_first_weekday_fields(tokens: list[Token]) -> dict[str, str]:
    return next(token.fields for token in tokens if token.kind == TokenKind.WEEKDAY)


def _get_days(spans: list[Span]) -> set[date]:
    return {day for span in spans for day in list_days(span.first, span.last)}


def _merge_spans(spans: list[Span]) -> tuple[Span, ...]:
    """Merge adjacent `spans`, and drop partial days that lie within full days."""
    whole_days = [span for span in spans if span.hours is None]
    parts = [
        s for s in spans if s.hours and not any(w.first <= s.first <= w.last for w in whole_days)
    ]
    merged: list[Span] = []
    for span in sorted([*whole_days, *parts], key=lambda span: span.first):
        if merged and merged[-1].hours == span.hours and span.first - merged[-1].last <= DAY:
            merged[-1] = merged[-1]._replace(last=max(merged[-1].last, span.last))
        else:
            merged.append(span)
    return tuple(merged)
