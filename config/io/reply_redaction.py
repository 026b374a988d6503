"""Redacts a typed reply, which could say why someone is ill.

No blocklist of illnesses could be complete, so this uses an allowlist: a clause is kept only if all
its words are about attendance, travel or time. "Back", "chest" and duty names are not on the list.
"""

import re

REDACTION_MARK = "[…]"
MAX_REPLY_LENGTH = 300

_WORDS = """
i i'm im i'll i'd i've me my we we're you your it it's its that this these there here someone else
a an the and or but so if of to in on at by for from with until till til before after about around
am is are was be been will would could should can can't cant cannot won't wont don't dont do not no
have has got get getting need make come coming go going take cover work working start stay try
yes yeah yep ok okay sure fine sorry thanks thank please hi hello nope unable able possible maybe
only just also already still then now soon later late early earlier instead all any until when
call phone ring text ask find swap see way there's what which who where how why confirm confirmed
out town away abroad country state home far flight flying plane airport train car bus driving drive
traffic road snow stuck travelling traveling trip vacation holiday conference course teaching exam
childcare school pickup wedding meeting site shift duty night nights day days off free available
today tonight tomorrow morning afternoon evening noon midnight week weekend next minute minutes
min mins hour hours half one two three pm monday tuesday wednesday thursday friday saturday sunday
mon tue wed thu fri sat sun
"""
_ALLOWED_WORDS = frozenset(_WORDS.split())
_TIME = re.compile(r"\d{1,2}([:.]\d\d)?(am|pm|h)?")
_CLAUSE = re.compile(r"(?:[^,;.!?\n]|(?<=\d)\.(?=\d))+[,;.!?]*")


def redact_reply(text: str) -> str:
    """Return `text` with each disallowed clause replaced by a mark, or "" if none is allowed."""
    clauses: list[str] = []
    for clause in filter(None, map(str.strip, _CLAUSE.findall(text.replace("’", "'")))):
        if _is_allowed(clause) and sum(map(len, (*clauses, clause))) <= MAX_REPLY_LENGTH:
            clauses.append(" ".join(clause.split()))
        elif clauses[-1:] != [REDACTION_MARK]:
            clauses.append(REDACTION_MARK)
    return "" if clauses == [REDACTION_MARK] else " ".join(clauses)


def _is_allowed(clause: str) -> bool:
    words = re.sub(r"\b(be|am|i'm) back\b", "be", clause.casefold()).rstrip(",;.!?").split()
    return all(word in _ALLOWED_WORDS or _TIME.fullmatch(word) for word in words)
