"""Formats the error for a key that belongs to another rule kind, with a usage example."""

import re
from collections.abc import Collection

from radshift.config.errors import quote_text
from radshift.model.department.formatting import format_list
from radshift.model.rules import KINDS
from radshift.model.spelling import find_closest_match


def describe_misplaced_key(key: str, kind: str, sibling_keys: Collection[str]) -> str | None:
    """Return the error for a `key` that only kinds other than `kind` have, or else None.

    The example is from the kind that has the most of `sibling_keys`.
    """
    owners = [other_kind for other_kind in KINDS if key in KINDS[other_kind].model_fields]
    if key in KINDS[kind].model_fields or not owners:
        return None
    best = max(
        owners, key=lambda other_kind: len(KINDS[other_kind].model_fields.keys() & sibling_keys)
    )
    examples = (line for line in KINDS[best].key_examples if re.search(rf"\b{key} =", line))
    example = next(examples, f"{key} = ...")
    closest = find_closest_match(key, KINDS[kind].model_fields.keys() - sibling_keys, cutoff=0.75)
    return (
        f"{quote_text(key)} is no key of {kind}, but of {format_list(owners, 9)}, as in "
        f'kind = "{best}", {example}: '
        + (f'did you mean "{closest}"?' if closest else "change the kind, or write a second rule")
    )
