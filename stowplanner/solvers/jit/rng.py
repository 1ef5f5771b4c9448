"""Random numbers for kernels. The generator's state is an array of one odd number."""

import numpy as np

from stowplanner.solvers.jit.compiler import Array, inline


def seeded(seed: int | np.random.SeedSequence) -> Array:
    sequence = np.random.SeedSequence(abs(seed)) if isinstance(seed, int) else seed
    return sequence.generate_state(1, np.uint64) | np.uint64(1)


@inline
def uniform(random: Array) -> float:
    """Uniform in (0, 1), by xorshift64*."""
    bits = random[0]
    bits ^= bits >> np.uint64(12)
    bits ^= bits << np.uint64(25)
    bits ^= bits >> np.uint64(27)
    random[0] = bits
    return float(((bits * np.uint64(2685821657736338717)) >> np.uint64(12)) + 0.5) / 2.0**52


@inline
def below(random: Array, count: int) -> int:
    return int(uniform(random) * count)


@inline
def roulette(random: Array, cumulative: Array) -> int:
    """An index, with odds in proportion to the steps of `cumulative`."""
    mark, at = uniform(random) * cumulative[len(cumulative) - 1], 0
    while at < len(cumulative) - 1 and cumulative[at] < mark:
        at += 1
    return at
