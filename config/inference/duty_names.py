"""Recognizes calls and nights by the words in a duty's name."""

from radshift.config.io.words import build_key_set, split_words

_CALL = build_key_set("call,oncall,beeper,pager,garde,astreinte,guardia,bereitschaft,rufdienst")
_NIGHT = build_key_set("night,nights,overnight,nocturnist,noc,nuit,nacht,nachtdienst,noche,notte")
_BESIDE_NIGHT = build_key_set("post,pre,after,before")  # as in "Post-night admin"


def is_call_name(duty: str) -> bool:
    return not _CALL.isdisjoint(split_words(duty))


def is_night_name(duty: str) -> bool:
    words = split_words(duty)
    return not _NIGHT.isdisjoint(words) and _BESIDE_NIGHT.isdisjoint(words)
