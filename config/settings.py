"""The sections of department.toml that only the daemon reads."""

from datetime import time
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, field_validator

from radshift.model.department.calendar import FULL_WEEKDAYS, WEEKDAYS
from radshift.model.department.settings import MAX_AMOUNT, Names, Settings


def _parse_weekday(value: object) -> str:
    word = str(value).strip().lower()
    if word not in (*WEEKDAYS, *FULL_WEEKDAYS):
        raise ValueError(f'"{value}" is no day of the week: use one of {", ".join(WEEKDAYS)}')
    return word[:3]


def _coerce_time_of_day(value: object) -> object:
    # A bare 12 would otherwise be read as twelve seconds past midnight.
    if isinstance(value, int | float):
        raise ValueError(f'{value} is no time of day: write it like "12:00"')
    return value.strip().zfill(5) if isinstance(value, str) else value


Weekday = Annotated[str, BeforeValidator(_parse_weekday)]
TimeOfDay = Annotated[
    time, BeforeValidator(_coerce_time_of_day), AfterValidator(lambda at: at.replace(tzinfo=None))
]


class LayerSettings(Settings):
    """A [[planning.layer]] section: duties with their own planning period and lead time."""

    name: str = Field(min_length=1, max_length=60)
    duties: Names = Field(min_length=1)
    every: Literal["week", "block", "month", "quarter", "half-year", "year"]
    blocks: int = Field(default=1, ge=1, le=52)  # cycles in a period, where every = "block"
    days_ahead: int = Field(default=30, ge=1, le=366)
    seconds: float | None = Field(default=None, gt=0, le=6 * 3600)  # None: as in [planning]


class PlanningSettings(Settings):
    """The [planning] section: how long periods are, and when they are planned.

    A period is proposed on the last `day` that is at least `days_ahead` before it starts.
    """

    every: Literal["week", "block", "month", "quarter"] = "week"
    blocks: int = Field(default=1, ge=1, le=52)  # cycles in a period, where every = "block"
    week_starts: Weekday = "mon"
    day: Weekday = "fri"
    at: TimeOfDay = time(12)
    days_ahead: int = Field(default=1, ge=1, le=180)
    seconds: float = Field(default=60, gt=0, le=6 * 3600)
    remind_hours: float = Field(default=24, ge=0, le=24 * 60)  # 0: no reminder
    layers: tuple[LayerSettings, ...] = Field(default=(), alias="layer", max_length=20)

    @field_validator("layers")
    @classmethod
    def _validate_layer_names(cls, layers: tuple[LayerSettings, ...]) -> tuple[LayerSettings, ...]:
        if len({layer.name for layer in layers}) < len(layers):
            raise ValueError("two layers have the same name: rename one")
        return layers

    def find_layer(self, name: str) -> LayerSettings | None:
        """Return the layer called `name`, or None if there is none."""
        return next((layer for layer in self.layers if layer.name == name), None)

    def get_seconds(self, layer_name: str) -> float:
        """Return the time limit for a plan of the layer `layer_name`; "" is the regular plan."""
        layer = self.find_layer(layer_name)
        return (layer and layer.seconds) or self.seconds


class SlackSettings(Settings):
    """The [slack] section: where and when the schedule is posted."""

    channel: str = Field(default="#radiology", min_length=1)
    morning_post: TimeOfDay | None = None

    @field_validator("channel")
    @classmethod
    def _normalize_channel(cls, channel: str) -> str:
        channel = channel.strip()
        if "@" in channel or len(channel.split()) != 1:
            raise ValueError('write a channel\'s name, such as "#radiology", or its id')
        is_id = channel[0] in "CG" and channel.isalnum() and channel.isupper()
        return channel if is_id else "#" + channel.removeprefix("#").lower()


class ApprovalSettings(Settings):
    """The [approval] section: what needs no chief, and when chiefs are reminded."""

    automatic_moves: int = Field(default=0, ge=0, le=MAX_AMOUNT)  # so small a repair needs no chief
    automatic_backup: bool = False  # a repair that only calls in backups needs no chief
    clean_swaps: bool = False  # swaps that break nothing need no chief
    chase_minutes: int = Field(default=120, ge=5, le=7 * 24 * 60)
    urgent_hours: float = Field(default=4, ge=0, le=7 * 24)  # before a duty, messages escalate
    many_moves: int = Field(default=3, ge=1, le=MAX_AMOUNT)  # alternatives are offered from here


class RevenueSettings(Settings):
    """The [revenue] section: how imported revenue becomes the forecast."""

    half_life_days: float = Field(default=90, gt=0, le=MAX_AMOUNT)
    by_weekday: bool = False


class WebSettings(Settings):
    """The [web] section."""

    url: str | None = None  # where people reach the daemon's pages

    @field_validator("url")
    @classmethod
    def _validate_url(cls, url: str | None) -> str | None:
        if url and (not url.startswith(("http://", "https://")) or set(url) & set(" <>|?#")):
            raise ValueError('write an address such as "https://rota.example.org"')
        return url and url.rstrip("/")


class DaemonSettings(Settings):
    """All the sections that only the daemon reads."""

    planning: PlanningSettings = PlanningSettings()
    slack: SlackSettings = SlackSettings()
    approval: ApprovalSettings = ApprovalSettings()
    revenue: RevenueSettings = RevenueSettings()
    web: WebSettings = WebSettings()
