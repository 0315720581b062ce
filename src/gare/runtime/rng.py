"""Random numbers that are the same compiled and interpreted."""

import random


class Rng:
    """A multiply-with-carry generator in base 2**31, with a period near 2**61. Its state never passes 63 bits."""

    def __init__(self, seed: int) -> None:
        self.seed(seed)

    def seed(self, seed: int) -> None:
        self.state = random.Random(seed).getrandbits(60) + 1

    def bits(self) -> int:
        """31 random bits."""
        self.state = 2083800795 * (self.state & 0x7FFFFFFF) + (self.state >> 31)
        return self.state & 0x7FFFFFFF

    def below(self, n: int) -> int:
        """An integer in [0, n)."""
        return (self.bits() * n) >> 31

    def member(self, mask: int) -> int:
        """The number of one of the bits that are set in a positive mask."""
        count, rest = 1, mask & (mask - 1)
        while rest:
            count, rest = count + 1, rest & (rest - 1)
        for _ in range(self.below(count) if count > 1 else 0):
            mask &= mask - 1
        bit = 0
        while not mask >> bit & 1:
            bit += 1
        return bit

    def uniform(self) -> float:
        """A number in (0, 1)."""
        return (self.bits() + 0.5) / 2147483648.0

    def chance(self, probability: float) -> bool:
        return self.uniform() < probability
