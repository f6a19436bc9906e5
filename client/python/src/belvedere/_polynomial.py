"""Polynomials in one variable, as results."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from . import _sympy
from ._printed import Term, read_terms, write_terms

Coefficient_co = TypeVar("Coefficient_co", covariant=True)


class Polynomial(Generic[Coefficient_co]):
    """A polynomial over the base field or over a tower. It is held here, and has no arithmetic."""

    def __init__(
        self,
        text: str,
        variable: str,
        read_coefficient: Callable[[str], Coefficient_co],
        symbols: _sympy.Symbols,
        *,
        coefficients: tuple[Coefficient_co, ...] | None = None,
    ) -> None:
        """Private. The coefficients are given if the text has radicals or decimals."""
        self._coefficients = coefficients
        self._text = text
        self._variable = variable
        self._read_coefficient = read_coefficient
        self._symbols = symbols

    @property
    def degree(self) -> int:
        """It is -1 for zero."""
        if self._coefficients is not None:
            return len(self._coefficients) - 1
        leading = read_terms(self._text.partition(" ")[0])
        return leading[0].powers.get(self._variable, 0) if leading else -1

    @property
    def coefficients(self) -> tuple[Coefficient_co, ...]:
        """From the constant up. Zero has none."""
        if self._coefficients is not None:
            return self._coefficients
        groups: list[list[Term]] = [[] for _ in range(self.degree + 1)]
        for term in read_terms(self._text):
            groups[term.powers.pop(self._variable, 0)].append(term)
        return tuple(self._read_coefficient(write_terms(group)) for group in groups)

    def to_sympy(self) -> _sympy.Expression:
        """An expanded expression. Over GF(p) its coefficients are integers from 0 to p - 1."""
        return _sympy.from_printed(self._text, self._symbols)

    def __eq__(self, other: object) -> bool:
        """Whether they print alike."""
        if not isinstance(other, Polynomial):
            return NotImplemented
        return self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __repr__(self) -> str:
        return self._text
