"""Infers each duty's short name, and its site or that it is remote, from the names of duties."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from itertools import takewhile

_REMOTE = re.compile(r"\b(remote(ly)?|tele(rad\w*)?|virtual|wfh|off.?site|from home)\b", re.I)
_ON_SITE = re.compile(r"\b(on.?site|in.?house|in.person)\b", re.I)
_PARENTHESES = re.compile(r"\([^()]*\)")
_TIME = r"\d{1,4}(:\d\d)?\s?([ap]m?)?"
_HOURS_OR_EXTENSION = re.compile(
    rf"(?<!\S)({_TIME}\s?-\s?{_TIME}|(x|ext\.?)\s?\d{{3,5}})(?!\S)", re.I
)
# What is done at a site. The words before the first of these name the site.
_SERVICE = re.compile(
    r"(mri?|ct|pet|us|ultrasound|x.?ray|fluoro\w*|breast|mammo\w*|general|ir|nuc\w*|\d+)\b", re.I
)
_PREMISES = re.compile(r"\b(cent(er|re)|clinic|hospital|campus)\b", re.I)
_TIME_OF_WORK = re.compile(
    r"(weekend|holiday|early|late|day|evening|night|am|pm|(mon|tues|wednes|thurs|fri|satur|sun)day)\b",
    re.I,
)


def infer_short_names(duties: Collection[str]) -> dict[str, str]:
    """Return the shortened names of `duties`, where they stay unambiguous."""
    short_names = {duty: _strip_annotations(duty) for duty in duties}
    counts = Counter(name.casefold() for name in short_names.values())
    return {
        duty: name
        for duty, name in short_names.items()
        if name != duty and counts[name.casefold()] == 1 and re.search(r"[^\W\d]{2}", name)
        if not duty[:1].isdigit() or name[:1].isdigit()  # "7-3 OR" is named by its hours
    }


def is_remote(duty: str) -> bool:
    """Return whether the name `duty` says that it is remote, and not also on site."""
    return bool(_REMOTE.search(duty)) and not _ON_SITE.search(duty)


def infer_sites(duties: Collection[str]) -> dict[str, str]:
    """Return the site of those `duties` whose names start with one.

    Unless a name says "on site", its first words count as a site only if the department shows that
    it has several: a duty is marked remote or on site, or two prefixes have several services each.
    """
    prefixes: dict[str, str] = {}
    services: dict[str, set[str]] = defaultdict(set)
    for duty in duties:
        words = _ON_SITE.sub("", _strip_annotations(duty)).split()
        prefix = " ".join(takewhile(lambda word: not _SERVICE.match(word), words)).strip(" -:,")
        rest = words[len(prefix.split()) :]
        if not prefix or _REMOTE.search(duty) or _TIME_OF_WORK.match(prefix):
            continue
        if rest or _ON_SITE.search(duty) or _PREMISES.search(prefix):
            prefixes[duty] = prefix
            services[prefix].update(word for word in rest[:1] if not word.isdigit())
    has_sites = sum(len(names) > 1 for names in services.values()) > 1 or any(
        _REMOTE.search(duty) or _ON_SITE.search(duty) for duty in duties
    )
    # "Body 1" is a numbered position, unless other duties show that "Body" is a site.
    return {
        duty: prefix
        for duty, prefix in prefixes.items()
        if _ON_SITE.search(duty) or (has_sites and (services[prefix] or _PREMISES.search(prefix)))
    }


def _strip_annotations(duty: str) -> str:
    """Return the name `duty` without its parentheses, hours and phone extension."""
    while (stripped := _PARENTHESES.sub(" ", duty)) != duty:
        duty = stripped
    return " ".join(_HOURS_OR_EXTENSION.sub(" ", duty).split()).strip(" )-,")
