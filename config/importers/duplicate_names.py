"""Finds names in a schedule that are probably one person: typos and short forms."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA, Prefix

from radshift.config.io.markers import is_outside_help
from radshift.config.io.words import split_words

_MAX_TYPO_DAYS = 2  # days on which a typo may appear
_MIN_WORD_LENGTH = 4  # in a shorter word, one letter is another name: "Ann", "Ana"


class SimilarName(NamedTuple):
    """A name that resembles another. If `is_likely`, they are probably one person."""

    name: str
    similar_name: str
    is_likely: bool


def find_similar_names(
    days: Mapping[str, set[date]], listed: Collection[str]
) -> Iterator[SimilarName]:
    """Yield the likely duplicates among the names in `days`. Names in `listed` are correct."""
    words = {name: split_words(name) for name in (*days, *listed) if not is_outside_help(name)}
    spellings = {
        name: " ".join(name_words)
        for name, name_words in words.items()
        if all(map(str.isalpha, name_words))
    }
    by_word = defaultdict(list)
    for name in spellings:
        for word in set(words[name]):
            by_word[word].append(name)
    for name in sorted(spellings.keys() - set(listed)):
        name_words = words[name]
        longer = by_word[max(name_words, key=len)] if name_words else []
        candidates = [
            candidate for candidate in longer if _is_short_form(name_words, words[candidate])
        ]
        is_possible_typo = not candidates and len(days[name]) <= _MAX_TYPO_DAYS
        if is_possible_typo:
            close = process.extract(spellings[name], spellings, scorer=OSA.distance, score_cutoff=1)
            candidates = [
                candidate
                for _, _, candidate in close
                if candidate != name
                and (candidate in listed or len(days[candidate]) > len(days[name]))
                if all(
                    len(word) >= _MIN_WORD_LENGTH
                    for word in set(name_words) ^ set(words[candidate])
                )
            ]
        for candidate in candidates[:2]:
            are_days_disjoint = days[name].isdisjoint(days.get(candidate, ()))
            is_likely = not is_possible_typo or _is_typo(name_words, words[candidate])
            yield SimilarName(
                name, candidate, are_days_disjoint and is_likely and len(candidates) == 1
            )


def _is_short_form(short: list[str], full: list[str]) -> bool:
    """Return whether `short` is one word of `full` or abbreviates it: "Lee" or "A. Lee"."""
    if len(short) == 1:
        return len(short[0]) > 2 and len(full) > 1 and short[0] in full and min(map(len, full)) > 1
    pairs = zip(short, full, strict=False)
    return short != full and len(short) == len(full) and all(a in (b, b[0]) for a, b in pairs)


def _is_typo(words: list[str], other_words: list[str]) -> bool:
    """Return whether `words` and `other_words` differ only inside words, unlike Mario/Maria."""
    differing = [pair for pair in zip(words, other_words, strict=False) if pair[0] != pair[1]]
    return all(0 < Prefix.similarity(*pair) < max(map(len, pair)) - 1 for pair in differing)
