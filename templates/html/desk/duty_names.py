"""Shortens long duty names, such as "Chest CT x4410 (Chest 0800-1700)", where room is scarce."""

import re
from collections import Counter
from collections.abc import Iterable

MAX_UNSHORTENED_LENGTH = 18  # characters
_PARENTHETICAL_PATTERN = re.compile(r"(?<=\S) +\((?:[^()]|\([^()]*\))*\)+$")


def split_parenthetical(name: str) -> tuple[str, str]:
    """Split a long `name` before its trailing parenthetical. The second part may be empty."""
    match = _PARENTHETICAL_PATTERN.search(name) if len(name) > MAX_UNSHORTENED_LENGTH else None
    return (name[: match.start()], match[0]) if match else (name, "")


class ShortNames(dict[str, str]):
    """Maps each duty's name to the name without its parenthetical, if that is unique."""

    def __init__(self, names: Iterable[str]) -> None:
        prefixes = {name: split_parenthetical(name)[0] for name in names}
        prefix_counts = Counter(prefixes.values())
        super().__init__(
            (n, short if prefix_counts[short] == 1 else n) for n, short in prefixes.items()
        )
        bracketed = sorted((name for name in self if name.endswith(")")), key=len, reverse=True)
        self._pattern = re.compile("|".join(map(re.escape, bracketed)) or "(?!)")

    def shorten_text(self, text: str) -> str:
        """Return `text` with each long duty name replaced by its short name."""
        return self._pattern.sub(lambda match: self[match[0]], text)

    def shorten_texts(self, texts: Iterable[str]) -> list[str]:
        return [self.shorten_text(text) for text in texts]
