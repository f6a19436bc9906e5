"""The form in which the server prints: "2*a^2*b - b + 1/3*a - 7". It is parsed, never evaluated."""

import re
from collections.abc import Iterable
from typing import NamedTuple

NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
NUMBER = re.compile(r"-?[0-9]+(/[0-9]+)?")
_POWER = re.compile(rf"({NAME.pattern})(?:\^([0-9]+))?")


class Term(NamedTuple):
    coefficient: str  # With its sign.
    powers: dict[str, int]


def read_terms(text: str) -> list[Term]:
    """Zero has none."""
    if text == "0":
        return []
    return [_read_term(term) for term in text.replace(" - ", " + -").split(" + ")]


def _read_term(text: str) -> Term:
    factors = text.split("*")
    if NUMBER.fullmatch(factors[0]):
        coefficient = factors.pop(0)
    else:
        coefficient = "-1" if text.startswith("-") else "1"
        factors[0] = factors[0].removeprefix("-")
    powers = {}
    for factor in factors:
        power = _POWER.fullmatch(factor)
        if power is None:
            raise ValueError(f"the server printed {factor[:80]!r}, which is not a power of a name")
        powers[power[1]] = int(power[2] or 1)
    return Term(coefficient, powers)


def write_terms(terms: Iterable[Term]) -> str:
    return " + ".join(map(_write_term, terms)).replace(" + -", " - ") or "0"


def _write_term(term: Term) -> str:
    powers = [name if power == 1 else f"{name}^{power}" for name, power in term.powers.items()]
    if powers and term.coefficient in ("1", "-1"):
        return term.coefficient.removesuffix("1") + "*".join(powers)
    return "*".join([term.coefficient, *powers])


def names_in(text: str) -> set[str]:
    return set(NAME.findall(text))
