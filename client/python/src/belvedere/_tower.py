"""Towers of algebraic extensions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from . import _sympy
from ._definition import field_name, tower_text
from ._element import Element, over_base_field
from ._errors import Error
from ._link import Link
from ._numbers import Number, read_integer, write_number
from ._polynomial import Polynomial
from ._printed import names_in
from ._session import Operand, Session
from ._wire import Message, message

if TYPE_CHECKING:
    from ._cases import Cases

Input: TypeAlias = "Element | Number | str | _sympy.Expression"


@dataclass(frozen=True)
class Primitive:
    """An element that generates a tower, its minimal polynomial, and each root in terms of it."""

    element: Element
    minpoly: Polynomial[Number]
    roots: tuple[Polynomial[Number], ...]


class Tower:
    """K[a][b]..., as a ring. Call it to make an element."""

    def __init__(
        self, session: Session, tower: Message, symbols: _sympy.Symbols, name: str | None = None
    ) -> None:
        """Private: towers come from a connection."""
        self._session = session
        self._symbols = symbols
        self._name = name
        self._characteristic = read_integer(tower.characteristic)
        self._degree: int = tower.degree
        self._names: tuple[str, ...] = tuple(level.root for level in tower.levels)
        self._polynomials: tuple[str, ...] = tuple(level.text for level in tower.levels)

    @property
    def name(self) -> str | None:
        """That of its session, if it was given one."""
        return self._name

    @property
    def characteristic(self) -> int:
        """It is 0 over the rationals."""
        return self._characteristic

    @property
    def degree(self) -> int:
        """The dimension over the base field."""
        return self._degree

    @property
    def root_names(self) -> tuple[str, ...]:
        """From the bottom up."""
        return self._names

    @property
    def roots(self) -> tuple[Element, ...]:
        """From the bottom up."""
        return tuple(Element(self, Operand(name)) for name in self._names)

    @property
    def levels(self) -> tuple[Polynomial[Element], ...]:
        """The polynomial of each root: monic, and reduced by those below."""
        return tuple(self._polynomial(text, root) for root, text in self._level_texts())

    def __call__(self, value: Input) -> Element:
        """The element that a text, an int, a Fraction or a SymPy expression denotes.

        An element of another tower is carried over by the names of its roots, as to a factor.
        That tower must be over the same field, or over Q.
        """
        if isinstance(value, Element):
            if self._session.is_same(value.tower._session):
                return value
            if (theirs := value.tower.characteristic) not in (0, self._characteristic):
                raise ValueError(f"an element modulo {theirs} has no image in this field")
            text = str(value)
        else:
            text = text_of(value, self._characteristic)
        # Only the caller's own text may name saved values.
        if not isinstance(value, str) and (strangers := names_in(text) - set(self._names)):
            raise Error("UNKNOWN_NAME", f"{min(strangers)} is not a root of the tower")
        try:
            return Element(self, self._session.keep(Operand(text).encode()))
        except Error as error:
            if not isinstance(value, str):
                error.position = None  # It lies in a text that the caller never saw.
            raise

    def load(self, name: str) -> Element:
        """The element that is now saved under this name. Saving another does not change it."""
        return Element(self, self._session.keep(message("Element", value_id=name)))

    def forget(self, name: str) -> None:
        """Deletes a saved value."""
        self._session.delete_value(name)

    def run(
        self, program: str, inputs: Mapping[str, Input] | None = None, *, combine: bool = False
    ) -> Cases:
        """Runs a program, which has no `field` statement, at every solution of this tower.

        With `combine`, the cases are joined into one.
        """
        from ._cases import Cases  # Each case has a tower, so that module imports this one.

        return Cases(self._session.link, self, program, inputs or {}, combine=combine)

    def factor(self) -> tuple[Tower, ...]:
        """A tower of fields for each irreducible component. Repeated roots count once."""
        fields = self._session.compute("Factor").fields
        return tuple(from_result(self._session.link, field, self._symbols) for field in fields)

    def primitive(self, variable: str | _sympy.Expression = "T") -> Primitive:
        """A reducible tower may have none, and the reason is then "NO_PRIMITIVE_ELEMENT"."""
        form = {"representation": "REPRESENTATION_PRIMITIVE", "variable": _sympy.name_of(variable)}
        response = self._session.compute("Present", format=form)
        return Primitive(
            self._printed(response.elements[0].text),
            over_base_field(response.tower.levels[0].text, variable),
            tuple(over_base_field(root.text, variable) for root in response.roots),
        )

    def delete(self) -> None:
        """Ends the session now, with its saved values."""
        self._session.delete()

    def __str__(self) -> str:
        """As a tower file."""
        return tower_text(self._characteristic, self._level_texts())

    def __repr__(self) -> str:
        roots = "".join(f"[{name}]" for name in self._names)
        return f"<Tower {field_name(self._characteristic)}{roots} of degree {self._degree}>"

    def __deepcopy__(self, memo: object) -> Tower:
        return self

    def _level_texts(self) -> list[tuple[str, str]]:
        if not all(self._polynomials):
            levels = self._session.describe(polynomials=True).tower.levels
            self._polynomials = tuple(level.text for level in levels)
        return list(zip(self._names, self._polynomials, strict=True))

    def _printed(self, text: str) -> Element:
        return Element(self, Operand(text), printed=True)

    def _polynomial(self, text: str, variable: str) -> Polynomial[Element]:
        return Polynomial(text, variable, self._printed, self._symbols)


def from_result(link: Link, tower: Message, symbols: _sympy.Symbols) -> Tower:
    """A tower that the server has printed. It has no session until it computes."""
    levels = ((level.root, level.text) for level in tower.levels)
    text = tower_text(read_integer(tower.characteristic), levels)
    return Tower(Session(link, text=text), tower, symbols)


def text_of(value: Input, characteristic: int | None) -> str:
    """Of anything but an element. A string is left for the server to read."""
    if isinstance(value, str):
        return value
    if (number := write_number(value)) is not None:
        return number
    if not _sympy.is_expression(value):
        raise TypeError(
            f"expected text, an int, a Fraction or a SymPy expression, not {type(value).__name__}"
        )
    _sympy.symbols_in(value)  # It refuses two symbols of one name.
    if characteristic is not None and _sympy.modulus_of(value) not in (0, characteristic):
        raise ValueError("the polynomial and the tower must have one characteristic")
    return _sympy.to_text(value)
