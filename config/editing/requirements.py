"""The catalog of requirements in a chief's words, from which a new rule starts."""

import inspect
import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from radshift.model.rules import KINDS

_BLANK = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True)
class Requirement:
    """An entry of requirements.toml, whose header describes the fields."""

    topic: str
    example: str
    kind: str = ""
    keys: Sequence[str] = ()
    sentence: str = ""
    page: str = ""
    hint: str = ""
    reference: Sequence[str] = ()

    @property
    def slug(self) -> str:
        """The identifier of the requirement in a URL."""
        return "-".join(re.findall(r"\w+", self.example.lower()))

    @property
    def example_values(self) -> dict[str, Any]:
        return tomllib.loads("\n".join(self.keys))

    @property
    def blanks(self) -> list[str]:
        """The keys that `sentence` has a blank for."""
        return _BLANK.findall(self.sentence)

    def split_sentence(self) -> list[str]:
        """Return the parts of `sentence`: text at even indexes, and keys at odd ones."""
        return _BLANK.split(self.sentence)

    def fill_sentence(self, phrases: Mapping[str, str]) -> str:
        """Return `sentence` with each blank replaced by its key's entry in `phrases`."""
        text = self.sentence.format_map(phrases)
        text = re.sub(r"\b([Ee])ach of everyone\b", r"\1veryone", text)
        return re.sub(r"(?<![\d.])1 (day|hour|shift|time|week|weekend|year)s\b", r"1 \1", text)


@cache
def list_requirements() -> tuple[Requirement, ...]:
    """Return the catalog. A rule kind that it omits is listed last, by its docstring."""
    catalog = tomllib.loads(files(__package__).joinpath("requirements.toml").read_text("utf-8"))
    requirements = [
        Requirement(topic["name"], **entry)
        for topic in catalog["topic"]
        for entry in topic["requirement"]
    ]
    listed_kinds = {requirement.kind for requirement in requirements}
    requirements += [
        Requirement("Other", (inspect.getdoc(model) or kind).partition("\n")[0].rstrip("."), kind)
        for kind, model in KINDS.items()
        if kind not in listed_kinds
    ]
    return tuple(requirements)
