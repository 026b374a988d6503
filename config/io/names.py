"""Matches the many ways to write one person's name."""

import re
from collections import defaultdict
from collections.abc import Iterable

from radshift.config.errors import quote_text
from radshift.config.io.markers import normalize_placeholder
from radshift.config.io.words import build_key_set, fold_text, normalize_key, normalize_whitespace
from radshift.model.department.staff import Person
from radshift.model.spelling import find_closest_match

_TITLES = build_key_set("dr,doctor,prof,professor,mr,mrs,ms,mx")
_DEGREES = build_key_set("md,phd,mbbs,mbchb,mph,mba,msc,facr,frcr,frcpc,fsir,facp,pa-c,aprn")
# These are also names, so they count as degrees only after a comma.
_SHORT_DEGREES = build_key_set("do,ms,ma,np,pa,rn,rt")
_SUFFIXES = build_key_set("jr,sr,ii,iii,iv")
_NAME = re.compile(r"(?:[^\W\d_]|[ .,'’\-])+")


def is_credential(text: str) -> bool:
    """Return whether the text holds only degrees and suffixes, such as "MD PhD" or "Jr"."""
    credentials = _DEGREES | _SHORT_DEGREES | _SUFFIXES
    return all(normalize_key(word) in credentials for word in text.split())


def normalize_name(text: str) -> str:
    """Return a name as "First Last", without title or degrees. Other texts are unchanged."""
    text = normalize_placeholder(" ".join(text.split()))
    without_brackets = re.sub(r"^(.+,.+?) ?\([^()]*\)$", r"\1", text)  # "Last, First (Last, F)"
    if not _NAME.fullmatch(without_brackets):
        return text
    parts = [part.split() for part in without_brackets.split(",") if part.strip()]
    suffixes: list[str] = []
    while len(parts) > 1 and sum(map(len, parts[:-1])) > 1 and is_credential(" ".join(parts[-1])):
        suffixes += [word for word in parts.pop() if normalize_key(word) in _SUFFIXES]
    if not 0 < len(parts) <= 2:
        return text
    words = [word for part in reversed(parts) for word in part]
    for word in list(words):
        is_title = normalize_key(word) in _TITLES and any(word == part[0] for part in parts)
        if len(words) > 2 and (is_title or (normalize_key(word) in _DEGREES and word != words[0])):
            words.remove(word)
    if len(words) > 1 and (len(parts) == 2 or min(map(len, words)) > 2):
        # In "Smith, JR" the capitals are initials.
        min_length = 2 if without_brackets.isupper() else 3
        words = [w.title() if w.isupper() and len(w) >= min_length else w for w in words]
    return " ".join(words + suffixes).replace("’", "'")


def build_name_key(text: str) -> str:
    """Return a key that all spellings of one name or email share."""
    return fold_text(text) if "@" in text else normalize_key(normalize_name(text))


class NameMatcher:
    """Finds a person by name, email or alias, and never guesses between two."""

    def __init__(self, people: Iterable[Person]) -> None:
        self._resolved_names: dict[str, str] = {}
        self._by_key: dict[str, set[str]] = defaultdict(set)
        self._error_messages: dict[str, str] = {}
        for person in people:
            self._resolved_names[person.name] = person.name
            for spelling in filter(None, (person.name, person.email, *person.aliases)):
                self._by_key[build_name_key(spelling)].add(person.name)
        self.names = tuple(self._resolved_names)

    def find_matches(self, text: str) -> set[str]:
        """Return the names of all people whom `text` could mean."""
        if text in self._resolved_names:
            return {self._resolved_names[text]}
        normalized = normalize_whitespace(text)
        address = re.search(r"[^\s<>():]+@[^\s<>()]+", normalized)
        spellings = normalized, address[0] if address else re.sub(r" ?\([^()]*\)$", "", normalized)
        matches = next(
            filter(None, (self._by_key.get(build_name_key(spelling)) for spelling in spellings)),
            set(),
        )
        if len(matches) == 1 and not address and spellings[0] != spellings[1]:
            matches = matches if self._is_short_form(normalized) else set()
        if len(matches) == 1:
            self._resolved_names[text] = next(iter(matches))
        return matches

    def _is_short_form(self, text: str) -> bool:
        """Return whether the parentheses in `text` only abbreviate the name, unlike "(am)"."""
        name, _, bracket = fold_text(text).rstrip(")").rpartition("(")
        words = re.findall(r"\w+", name)
        return build_name_key(text) in self._by_key or all(
            any(word.startswith(prefix) for word in words) or is_credential(prefix)
            for prefix in re.findall(r"\w+", bracket)
        )

    def resolve_name(self, text: str) -> str:
        """Return the one name that `text` matches, or raise ValueError with a hint."""
        matches = self.find_matches(text)
        if len(matches) == 1:
            return next(iter(matches))
        if matches:
            raise ValueError(_format_ambiguous_name(text, matches))
        # Looking for the nearest name is slow, and a wrong file can hold a million unknown ones.
        if text not in self._error_messages and len(self._error_messages) < 100:
            self._error_messages[text] = self._format_unknown_name(text)
        raise ValueError(
            self._error_messages.get(text, f"{quote_text(text)} is not in the staff table")
        )

    def _format_unknown_name(self, text: str) -> str:
        """Return the error message for the unknown name `text`, with the closest known name."""
        words = [w for w in re.findall(r"\w+", fold_text(normalize_name(text))) if w not in _TITLES]
        partial = {
            name
            for name in self.names
            if words and all(re.search(rf"\b{word}", fold_text(name)) for word in words)
        }
        if len(partial) > 1:
            return _format_ambiguous_name(text, partial)
        unknown = f"{quote_text(text)} is not in the staff table"
        if closest := next(iter(partial), None) or find_closest_match(
            normalize_name(text), self.names
        ):
            return f'{unknown}: did you mean "{closest}"? Write that, or list it under Aliases'
        return f"{unknown}: add the person there, or list this spelling under Aliases"


def _format_ambiguous_name(text: str, names: set[str]) -> str:
    alternatives = " or ".join(map(quote_text, sorted(names)[:5]))
    return (
        f"{quote_text(text)} could be {alternatives}: write the name as in the staff table, "
        "or the email"
    )
