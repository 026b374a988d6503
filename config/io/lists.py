"""Splits a cell that holds several names or duties."""

import re
from collections.abc import Callable

from radshift.config.errors import quote_text
from radshift.config.io.words import split_items

_JOINERS = re.compile(r"\s*(?:[/&+|]|\band\b)\s*")
_MAX_PART_COUNT = 200


def split_cell(text: str, is_known: Callable[[str], bool]) -> list[str]:
    """Split `text` into its items.

    Text for which `is_known` is true is not split, since names contain commas and duties slashes.
    """
    single_line = text.replace("\n", " ")
    if not text or is_known(single_line):
        return [single_line] if text else []
    parts = split_items(text)
    if len(parts) == 1:
        parts = [part for part in _JOINERS.split(parts[0]) if part]
    if len(parts) != 1:
        return [piece for part in parts for piece in split_cell(part, is_known)]
    return _split_at_commas(parts[0], is_known)


def _split_at_commas(text: str, is_known: Callable[[str], bool]) -> list[str]:
    """Split `text` at the commas between `is_known` items, as in "Lee, Ann, Bo Park, MD".

    This is word segmentation by dynamic programming. Raise ValueError if there are two
    segmentations.
    """
    pieces = split_items(text, ",") if text.count(",") < _MAX_PART_COUNT else []
    segmentations: list[list[list[str]]] = [
        [[]]
    ]  # up to two divisions of the first 0, 1, 2... pieces
    for end in range(1, len(pieces) + 1):
        ends = ((start, ", ".join(pieces[start:end])) for start in range(max(0, end - 4), end))
        segmentations.append(
            [
                [*segmentation, last]
                for start, last in ends
                if is_known(last)
                for segmentation in segmentations[start]
            ][:2]
        )
    if len(segmentations[-1]) > 1:
        raise ValueError(f"{quote_text(text)} can be divided in two ways: put ; between the names")
    if pieces and segmentations[-1]:
        return segmentations[-1][0]
    return pieces if any(map(is_known, pieces)) else [text]
