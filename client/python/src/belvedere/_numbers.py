"""Rational numbers to and from decimal text, at any length.

int() and str() refuse long numbers, and that limit belongs to the whole interpreter. So long ones
are halved until they are under the lowest limit that can be set, which is 640 digits.
"""

import decimal
import functools
import numbers
from fractions import Fraction
from typing import TypeAlias

Number: TypeAlias = int | Fraction

_SHORT_DIGITS = 600
_SHORT_BITS = 1900


def read_integer(digits: str) -> int:
    """Reads digits with no sign."""
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    low = len(digits) // 2
    scale: int = 10**low
    return read_integer(digits[:-low]) * scale + read_integer(digits[-low:])


def read_number(text: str) -> Number:
    """Reads "12" or "-1/3"."""
    top, _, bottom = text.removeprefix("-").partition("/")
    numerator = -read_integer(top) if text.startswith("-") else read_integer(top)
    return Fraction(numerator, read_integer(bottom)) if bottom else numerator


def write_integer(value: int) -> str:
    if value.bit_length() <= _SHORT_BITS:
        return str(value)
    # Joining halves in decimal needs only products, which that module does in quasi-linear time.
    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, clamp=0)
    power_of_two = functools.cache(functools.partial(exact.power, 2))

    def convert(part: int, bits: int) -> decimal.Decimal:
        if bits <= _SHORT_BITS:
            return decimal.Decimal(part)
        low = bits // 2
        high = convert(part >> low, bits - low)
        return exact.fma(high, power_of_two(low), convert(part & ((1 << low) - 1), low))

    return ("-" if value < 0 else "") + str(convert(abs(value), value.bit_length()))


def write_number(value: object) -> str | None:
    """The text of an exact rational, such as an int or a Fraction; None for anything else."""
    if not isinstance(value, numbers.Rational):
        return None
    top = write_integer(int(value.numerator))
    return top if value.denominator == 1 else f"{top}/{write_integer(int(value.denominator))}"
