"""Scores whether texts name people or duties, which determines a layout's orientation."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from statistics import fmean

from radshift.config.importers.entries import ImportContext, LayoutCandidate
from radshift.config.io.markers import is_leave, is_open, is_outside_help
from radshift.config.io.settings import FileSettings
from radshift.config.io.words import build_key_set, split_items, split_words


@dataclass(frozen=True)
class EvidenceWeights:
    """How much each kind of evidence counts. The look of the texts gives -2 to 2."""

    known: float = 10  # all texts are the department's own people and duties
    header: float = 3  # the label column has the header "Name" or "Duty"
    convention: float = 0.2  # dates down the side usually have duties across the top
    clear_margin: float = 0.8  # with a smaller lead, the user chooses the layout
    min_score: float = 0.35  # from which texts clearly look like people, or below minus it duties
    sample_size: int = 300  # texts weighed on each side


WEIGHTS = EvidenceWeights()
_DUTY_WORDS = build_key_set(
    "call,oncall,shift,duty,day,days,night,nights,early,late,evening,eve,morning,afternoon,am,pm,"
    "weekend,swing,backup,cover,float,first,second,primary,admin,academic,research,clinic,ward,"
    "hospital,site,center,centre,room,remote,read,reading,consult,consults,service,inpatient,"
    "outpatient,icu,er,mri,mr,ct,us,pet,ir,xray,ultrasound,fluoro,nuclear,nucs,neuro,body,chest,"
    "breast,mammo,msk,peds,cardiac,abdomen,general,procedures,emergency,radiology,imaging,off,"
    "team,red,blue,gold,silver,yellow,purple,orange,"
    "attending,resident,fellow,dienst,fruh,spat,nacht,tag,fruhdienst,spatdienst,nachtdienst,urlaub,"
    "bereitschaft,garde,astreinte,jour,nuit,matin,soir,conge,guardia,turno,manana,tarde,noche,"
    "mattina,pomeriggio,notte,noite,vroeg,laat,avond"
)
_NAME_LIKE_DUTY_WORDS = build_key_set(
    "day,early,eve,ward,read,reading,blue,gold,silver,orange,resident,fellow,attending,am,pm"
)
_SURELY_A_NAME = re.compile(
    r"(?i:dr|prof)\b.+|.+\b(MD|PhD)|[^\W\d]\. ?[^\W\d]{2,}.*|[^\W\d]{2,} [^\W\d]\.|\S+@\S+"
)
_TRAINEE_POSITION = re.compile(r"(?i)(R|PGY|CA|F|ST|CT|FY)[ -]?\d[ ._-](\d\d?|[a-z])")
_LAST_FIRST = re.compile(r"[^\d,]+, ?[^\d,]+(\(.*\))?")


def has_duty_word(text: str) -> bool:
    """Return whether `text` has a word that is common in the names of duties."""
    return not _DUTY_WORDS.isdisjoint(split_words(text))


def is_duty_phrase(text: str) -> bool:
    """Return whether `text` has such a word that is not also a common name, and is not initials."""
    words = set(split_words(text.partition("(")[0])) - _NAME_LIKE_DUTY_WORDS
    is_title = text.lower().startswith("mr") and len(words) > 1
    return len(text) > 3 and not is_title and not _DUTY_WORDS.isdisjoint(words)


@lru_cache(maxsize=5000)
def _score_appearance(text: str) -> float:
    """Return a score from 1, if `text` looks like a person, to -1, if it looks like a duty."""
    words = split_words(text.partition("(")[0])
    if is_open(text) or is_outside_help(text) or _SURELY_A_NAME.fullmatch(text):
        return 1
    if is_leave(text, FileSettings()) or _DUTY_WORDS.intersection(words):
        return -1
    if _TRAINEE_POSITION.fullmatch(text):
        return 0.5
    if not all(map(str.isalpha, words)):
        return -0.5
    if _LAST_FIRST.fullmatch(text):
        return 1
    if len(text) == 1:
        return -0.3
    return 0.5 if 1 < len(words) < 5 and "/" not in text else 0


def _sample_texts(texts: Collection[str]) -> list[str]:
    return [
        part[:200] for text in islice(texts, WEIGHTS.sample_size) for part in split_items(text)[:5]
    ]


def score_known_names(texts: Collection[str], context: ImportContext) -> float:
    """Return the share of `texts` that are people in `context`, minus the share that are duties."""
    return fmean([context.is_person(t) - context.is_duty(t) for t in _sample_texts(texts)] or [0])


def score_as_people(texts: Collection[str], context: ImportContext) -> float:
    """Return a score that is positive if `texts` seem to be people, and negative for duties."""
    appearance_score = fmean([_score_appearance(text) for text in _sample_texts(texts)] or [0])
    return appearance_score + WEIGHTS.known * score_known_names(texts, context)


def score_layout(candidate: LayoutCandidate, context: ImportContext) -> float:
    """Return how much the people of `candidate` resemble people, and its duties duties."""
    people, duties = (
        score_as_people(texts, context) for texts in (candidate.people, candidate.duties)
    )
    return candidate.prior + people - duties
