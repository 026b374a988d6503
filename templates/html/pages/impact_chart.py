"""Lays out the impact-effort chart: axes with round ticks, and non-overlapping labels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil, floor, log10
from typing import NamedTuple

# The plot at its smallest, in pixels, and how many times as wide it can get.
_WIDTH, _HEIGHT, _MAX_WIDTH_FACTOR = 260, 380, 5
_CHARACTER_WIDTH, _LINE_HEIGHT, _DOT_RADIUS = 7.2, 12, 5


@dataclass(frozen=True)
class Axis:
    """A chart's axis, with ticks at round numbers."""

    ticks: list[float]

    @classmethod
    def from_values(cls, values: Iterable[float]) -> "Axis":
        """Return an axis from zero or below to past the largest value, in steps of 1, 2 or 5."""
        values = [0, *values]
        low, high = min(values), max(values)
        rough = (high - low) / 6 or 1
        power = 10.0 ** floor(log10(rough))
        step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough)
        first, last = floor(low / step), ceil(high / step + 0.4)
        return cls([round(number * step, 10) for number in range(first, last + 1)])

    def to_percent(self, value: float) -> float:
        """Return how far along the axis a value lies."""
        return round(100 * (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0]), 2)


class Point(NamedTuple):
    """A labelled point of the chart."""

    label: str
    x: float  # percent from the left
    y: float  # percent from the top
    dx: float = 0  # pixels from the point to the middle of its label
    dy: float = 0


class _Box(NamedTuple):
    """The rectangle that a dot or a label takes up, in pixels."""

    x: float  # its middle
    y: float
    half_width: float
    half_height: float
    anchor: float  # the x of its point, with which it moves as the plot widens

    def overlaps(self, other: "_Box") -> bool:
        """Whether the two boxes overlap at any width of the plot."""
        offset = self.x - other.x
        min_offset, max_offset = sorted(
            (offset, offset + (_MAX_WIDTH_FACTOR - 1) * (self.anchor - other.anchor))
        )
        min_separation = self.half_width + other.half_width
        overlaps_vertically = abs(self.y - other.y) < self.half_height + other.half_height
        return overlaps_vertically and min_offset < min_separation and max_offset > -min_separation

    @property
    def is_inside(self) -> bool:
        return self.half_width <= self.x <= _WIDTH - self.half_width + 10 and 0 <= self.y <= _HEIGHT


def position_labels(points: Sequence[Point]) -> list[Point]:
    """Position the labels greedily, each at the nearest free spot beside its point."""
    centers = [(p.x * _WIDTH / 100, p.y * _HEIGHT / 100) for p in points]
    dots = [_Box(x, y, _DOT_RADIUS, _DOT_RADIUS, anchor=x) for x, y in centers]
    occupied, positioned = list(dots), []
    for point, dot in zip(points, dots, strict=True):
        half_width = len(point.label) * _CHARACTER_WIDTH / 2
        candidates = [
            _Box(
                dot.x + side * (half_width + _DOT_RADIUS + 3),
                dot.y + rise,
                half_width,
                _LINE_HEIGHT / 2,
                dot.x,
            )
            for rise in sorted(range(-96, 97, 4), key=abs)
            for side in (1, -1)
        ]
        free = (box for box in candidates if box.is_inside and not any(map(box.overlaps, occupied)))
        occupied.append(box := next(free, candidates[0]))
        positioned.append(point._replace(dx=round(box.x - dot.x, 1), dy=round(box.y - dot.y, 1)))
    return positioned
