"""Elements of a tower, and their arithmetic."""

from __future__ import annotations

import numbers
import secrets
from typing import TYPE_CHECKING

from . import _sympy
from ._errors import Error
from ._numbers import Number, read_number, write_integer, write_number
from ._polynomial import Polynomial
from ._session import Operand
from ._transport import Retry
from ._wire import Message

if TYPE_CHECKING:
    from ._tower import Tower

# The names of operands within an expression, which must not be those of roots.
_X, _Y = (f"{stem}_{secrets.token_hex(8)}" for stem in "xy")


class Element:
    """An immutable element of a tower. An operation is a call, whose result stays on the server.

    The other operand may be an int, a Fraction or an element of the same tower.
    """

    __slots__ = ("__weakref__", "_operand", "_printed", "_tower")

    def __init__(self, tower: Tower, operand: Operand, *, printed: bool = False) -> None:
        """Private: call a tower. If `printed`, the operand is text just as the server prints it."""
        self._tower = tower
        self._operand = operand
        self._printed = printed

    @property
    def tower(self) -> Tower:
        return self._tower

    def inverse(self) -> Element:
        """Raises ZeroDivisorError unless this is a unit."""
        return self._apply(f"1/{_X}")

    def trace(self) -> Number:
        """That of multiplication by this element, over the base field."""
        return read_number(self._invariant("TRACE"))

    def norm(self) -> Number:
        """The determinant of multiplication by this element, over the base field."""
        return read_number(self._invariant("NORM"))

    def minpoly(self, variable: str | _sympy.Expression = "T") -> Polynomial[Number]:
        """The minimal polynomial over the base field."""
        return self._polynomial("MINIMAL_POLYNOMIAL", variable)

    def charpoly(self, variable: str | _sympy.Expression = "T") -> Polynomial[Number]:
        """The characteristic polynomial over the base field."""
        return self._polynomial("CHARACTERISTIC_POLYNOMIAL", variable)

    def to_sympy(self) -> _sympy.Expression:
        """An expanded expression. Over GF(p) its coefficients are integers from 0 to p - 1."""
        return _sympy.from_printed(str(self), self._tower._symbols)

    def save(self, name: str) -> None:
        """Stores a copy for as long as the session lasts, in place of any with that name."""
        keep = {"value_id": name, "retention": "RETENTION_SAVED"}
        conversion = {"operand": self._operand.encode(), "keep": keep}
        self._compute("Convert", retry=Retry.WITH_ID, conversions=[conversion])

    def __add__(self, other: Element | Number) -> Element:
        return self._combine(f"{_X} + {_Y}", other)

    def __radd__(self, other: Number) -> Element:
        return self._combine(f"{_Y} + {_X}", other)

    def __sub__(self, other: Element | Number) -> Element:
        return self._combine(f"{_X} - {_Y}", other)

    def __rsub__(self, other: Number) -> Element:
        return self._combine(f"{_Y} - {_X}", other)

    def __mul__(self, other: Element | Number) -> Element:
        if not isinstance(other, Element):
            return self._combine(f"{_X} * {_Y}", other)
        left, right = self._operand, other._operand_in(self._tower)
        session = self._tower._session
        result = session.scratch()
        keep = {"value_id": result.value_id}
        product = {"left": left.encode(), "right": right.encode(), "keep": keep}
        session.compute("Multiply", (left, right), products=[product])
        return Element(self._tower, result)

    def __rmul__(self, other: Number) -> Element:
        return self._combine(f"{_Y} * {_X}", other)

    def __truediv__(self, other: Element | Number) -> Element:
        return self._combine(f"{_X} / {_Y}", other)

    def __rtruediv__(self, other: Number) -> Element:
        return self._combine(f"{_Y} / {_X}", other)

    def __pow__(self, exponent: int) -> Element:
        if not isinstance(exponent, numbers.Integral):
            return NotImplemented
        return self._apply(f"{_X}^({write_integer(int(exponent))})")

    def __neg__(self) -> Element:
        return self._apply(f"-{_X}")

    def __pos__(self) -> Element:
        return self

    def __eq__(self, other: object) -> bool:
        """Equality in the ring: it never splits the tower. It fetches the difference."""
        operand = self._coerce(other)
        if operand is None:
            return NotImplemented
        difference = self._calculate({"expression": f"{_X} - {_Y}"}, operand).packed.data
        return bool(difference.count(0) == len(difference))

    # Over GF(p) an element equals many integers, so no hash could agree with ==.
    __hash__ = None  # type: ignore[assignment]

    def __bool__(self) -> bool:
        return self != 0

    def __str__(self) -> str:
        if self._printed:
            return self._operand.text
        response = self._compute("Convert", conversions=[{"operand": self._operand.encode()}])
        return str(response.results[0].text)

    def __repr__(self) -> str:
        """As str, except that it does not raise: debuggers and tracebacks call it."""
        try:
            return str(self)
        except (Error, ValueError) as error:
            return f"<Element that cannot be read: {error}>"

    def __deepcopy__(self, memo: object) -> Element:
        return self

    def _operand_in(self, tower: Tower) -> Operand:
        if not tower._session.is_same(self._tower._session):
            raise ValueError("the element is of another tower: call this tower on it first")
        return self._operand

    def _coerce(self, other: object) -> Operand | None:
        if isinstance(other, Element):
            return other._operand_in(self._tower)
        text = write_number(other)
        return None if text is None else Operand(text)

    def _combine(self, expression: str, other: object) -> Element:
        operand = self._coerce(other)
        if operand is None:
            return NotImplemented
        return self._apply(expression, operand)

    def _apply(self, expression: str, other: Operand | None = None) -> Element:
        result = self._tower._session.scratch()
        self._calculate({"expression": expression, "keep": {"value_id": result.value_id}}, other)
        return Element(self._tower, result)

    def _calculate(self, calculation: dict[str, object], other: Operand | None) -> Message:
        operands = {_X: self._operand} if other is None else {_X: self._operand, _Y: other}
        try:
            response = self._tower._session.compute(
                "Calculate",
                operands.values(),
                calculations=[calculation],
                operands={name: operand.encode() for name, operand in operands.items()},
                format={"encoding": "ENCODING_PACKED"},
            )
        except Error as error:
            error.position = None  # It lies in a text that the caller never saw.
            raise
        return response.results[0]

    def _compute(self, method: str, *, retry: Retry = Retry.FREELY, **fields: object) -> Message:
        session = self._tower._session
        return session.compute(method, [self._operand], retry=retry, **fields)

    def _invariant(self, kind: str, variable: str = "") -> str:
        response = self._compute(
            "ComputeInvariants",
            kind=f"INVARIANT_KIND_{kind}",
            operands=[self._operand.encode()],
            format={"variable": variable},
        )
        return str(response.results[0].text)

    def _polynomial(self, kind: str, variable: str | _sympy.Expression) -> Polynomial[Number]:
        return over_base_field(self._invariant(kind, _sympy.name_of(variable)), variable)


def over_base_field(text: str, variable: str | _sympy.Expression) -> Polynomial[Number]:
    name = _sympy.name_of(variable)
    return Polynomial(
        text, name, read_number, {} if isinstance(variable, str) else {name: variable}
    )
