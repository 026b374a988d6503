"""Random numbers and the Metropolis criterion, for compiled code."""

from math import log

import numpy as np

from radshift.model.engine.search.jit import inlined

RandomState = np.typing.NDArray[np.uint64]  # the one word of a xorshift generator

_RESOLUTION = 1 << 24  # of a uniform draw
MAX_THRESHOLD = log(_RESOLUTION)  # at a temperature of 1


def create_random_state(seed: int) -> RandomState:
    """Seed a generator. Its word is made odd, since xorshift never leaves 0."""
    return np.random.SeedSequence(seed % 2**32).generate_state(1, np.uint64) | np.uint64(1)


@inlined
def draw_below(random: RandomState, count: int) -> int:
    """Draw an integer from 0 to `count` - 1, with Marsaglia's xorshift generator."""
    bits = random[0]
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    random[0] = bits
    return int(np.int64(bits >> np.uint64(33)) * count >> 31)


@inlined
def draw_acceptance_threshold(random: RandomState, temperature: float) -> float:
    """Draw the largest rise in cost to accept: a rise of d passes with probability exp(-d / T)."""
    return -temperature * log((draw_below(random, _RESOLUTION) + 1) / _RESOLUTION)


@inlined
def should_accept(random: RandomState, rise: float, temperature: float) -> bool:
    """Apply the Metropolis criterion, sparing the draw where it could make no difference."""
    if rise <= 0 or rise > temperature * MAX_THRESHOLD:
        return rise <= 0
    return rise <= draw_acceptance_threshold(random, temperature)
