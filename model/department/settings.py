"""The base class and field types of department.toml."""

from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


class Settings(BaseModel):
    """A table of department.toml. It is immutable and rejects unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def wrap_single_value(value: object) -> object:
    """Return `value` as a collection, so that a single value stands for a list of one."""
    return value if isinstance(value, list | tuple | set | frozenset) else (value,)


Names = Annotated[tuple[str, ...], BeforeValidator(wrap_single_value)]

# Solvers lose their precision on larger numbers, and no department needs them.
MAX_AMOUNT = 1_000_000_000
Amount = Annotated[float, Field(ge=0, le=MAX_AMOUNT)]  # a penalty, a weight or a total
Headcount = Annotated[int, Field(ge=0, le=10_000)]
