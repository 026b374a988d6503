"""Fuzzy matching of misspelled words, for suggestions in error messages."""

from collections.abc import Iterable

_MAX_WORD_LENGTH = 200  # bounds the time spent on an oversized cell


def find_closest_match(word: str, candidates: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the one of `candidates` most similar to `word`, or None if none reaches `cutoff`.

    Similarity is the normalized insertion/deletion similarity, from 0 to 1, and ignores case. A
    tie goes to the candidate that sorts last, so the order of `candidates` does not matter.
    """
    from rapidfuzz import fuzz, process

    by_folded = {candidate.casefold(): candidate for candidate in sorted(candidates)}
    match = process.extractOne(
        word[:_MAX_WORD_LENGTH].casefold(),
        sorted(by_folded, reverse=True),
        scorer=fuzz.ratio,
        score_cutoff=100 * cutoff,
    )
    return by_folded[match[0]] if match else None
