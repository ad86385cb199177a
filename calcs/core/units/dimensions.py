"""Physical dimensions, with angle and scale temperature tracked beside the SI seven."""

from __future__ import annotations

from typing import NamedTuple

BASE_UNITS = ("m", "kg", "s", "K", "A", "mol", "cd")

# Exponents are whole multiples of 1/ONE, so that m^0.1 * m^0.2 is exactly m^0.3.
ONE = 2**6 * 3**3 * 5**6 * 7 * 11 * 13


class Dimension(NamedTuple):
    exponents: tuple[int, ...] = (0,) * len(BASE_UNITS)
    angle: int = 0
    on_scale: bool = False  # a reading in degC or degF, not an interval

    @property
    def is_number(self) -> bool:
        """Whether it is dimensionless in SI, as angles are."""
        return not any(self.exponents)

    def times(self, other: Dimension) -> Dimension:
        pairs = zip(self.exponents, other.exponents, strict=True)
        return Dimension(tuple(a + b for a, b in pairs), self.angle + other.angle)

    def power(self, n: float) -> Dimension:
        return Dimension(tuple(round(a * n) for a in self.exponents), round(self.angle * n))

    def matches(self, other: Dimension) -> bool:
        """An arc r * theta is a length, but an angle alone is no bare number."""
        return (
            self.exponents == other.exponents
            and self.on_scale == other.on_scale
            and (self.angle == other.angle or not self.is_number)
        )


def dimension(*exponents: float, angle: float = 0) -> Dimension:
    """From the powers of metre, kilogram, second, kelvin and so on."""
    padded = (*exponents, *(0,) * (len(BASE_UNITS) - len(exponents)))
    return Dimension(tuple(round(a * ONE) for a in padded), round(angle * ONE))


NUMBER = Dimension()
ANGLE = dimension(angle=1)
INTERVAL = dimension(0, 0, 0, 1)
TEMPERATURE = INTERVAL._replace(on_scale=True)
PER_TIME = dimension(0, 0, -1)


def is_fractional(kind: Dimension) -> bool:
    return any(exponent % ONE for exponent in kind.exponents)
