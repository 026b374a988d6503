"""Compares what people type, ignoring case, accents, spacing and punctuation."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from radshift.config.errors import quote_text, suggest_correction
from radshift.model.department.duty import Duty

# Control characters, terminal colours, soft hyphens and zero-width marks.
_INVISIBLE_CHARACTERS = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff]"
)
_PLAIN_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})


def normalize_whitespace(text: str) -> str:
    """Compose accents and collapse spaces. Line breaks stay, since they separate list items."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    lines = unicodedata.normalize("NFC", _INVISIBLE_CHARACTERS.sub("", text)).splitlines()
    return "\n".join(" ".join(line.split()) for line in lines if line.strip())


def fold_text(text: str) -> str:
    """Return the text in lower case, without accents."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", decomposed))


@lru_cache(maxsize=20_000)
def normalize_key(text: str) -> str:
    """Return a key that all spellings of one word share."""
    return re.sub(r"[\s_.:*'’`\-‐‑–—]", "", fold_text(text)) or text


def build_key_set(words: str) -> frozenset[str]:
    """Return the normalized keys of the comma-separated `words`."""
    return frozenset(normalize_key(word) for word in words.split(","))


def split_words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold_text(text))


def split_items(text: str, separators: str = ";\n") -> list[str]:
    """Split `text` at any character in `separators`, and drop empty parts."""
    parts = (part.strip() for part in re.split(f"[{separators}]", text))
    return [part for part in parts if part]


class Vocabulary:
    """Known words, found by any spelling. The exact one wins, so words may differ by case.

    `aliases` holds (alias, word) pairs. An alias counts only if it spells no word.
    """

    def __init__(
        self, noun: str, words: Iterable[str], aliases: Sequence[tuple[str, str]] = ()
    ) -> None:
        self.noun, self.aliases = noun, aliases
        self.words = dict.fromkeys(words)
        self._by_key: dict[str, list[str]] = defaultdict(list)
        self._hints: dict[str, str] = {}
        for word in self.words:
            self._by_key[normalize_key(word)].append(word)
        word_keys = set(self._by_key)
        for alias_key, word in dict.fromkeys(
            (normalize_key(alias), word) for alias, word in aliases
        ):
            if alias_key not in word_keys:
                self._by_key[alias_key].append(word)

    @classmethod
    def from_duties(cls, duties: Sequence[Duty]) -> "Vocabulary":
        """Return the names of `duties`, which are also found by their aliases."""
        aliases = [(alias, duty.name) for duty in duties for alias in duty.aliases]
        return cls("duty", (duty.name for duty in duties), aliases)

    def find_word(self, text: str) -> str | None:
        """Return the known word that `text` spells, or None if there is not exactly one."""
        if text in self.words:
            return text
        matches = self._by_key.get(normalize_key(text), [])
        return matches[0] if len(matches) == 1 else None

    def resolve_word(self, text: str) -> str:
        """Return the one known word that `text` spells, or raise ValueError with a hint."""
        if word := self.find_word(text):
            return word
        if matches := self._by_key.get(normalize_key(text)):
            alternatives = " or ".join(map(quote_text, matches))
            raise ValueError(
                f"{quote_text(text)} could be {alternatives}: write one of them exactly"
            )
        # Looking for the nearest word is slow, and a wrong file can hold a million unknown ones.
        if text not in self._hints and len(self._hints) < 100:
            self._hints[text] = suggest_correction(text, self.words)
        hint = self._hints.get(text, "check its spelling")
        raise ValueError(f"{quote_text(text)} is no {self.noun}: {hint}")
