"""Towers, their elements, and the cases of a run.

These classes share a module because each hands out the others: a tower has elements and runs, and
an element and a case have a tower. The calls that they make are in _arithmetic, _run and _session.
"""

from __future__ import annotations

import functools
import itertools
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from . import _arithmetic, _sympy
from ._arithmetic import X, Y
from ._chosen import ChosenRoot, Solutions, definition_of, read_chosen_roots
from ._definition import field_name, tower_text
from ._errors import Error, from_message
from ._link import Link
from ._numbers import Number, read_integer, read_number, write_integer, write_number
from ._polynomial import Polynomial
from ._printed import names_in
from ._progress import OnProgress, await_result
from ._run import Run, read_value
from ._session import Operand, Session
from ._wire import Message, message

Input: TypeAlias = "Element | Number | str | _sympy.Expression"
PolynomialInput: TypeAlias = "Polynomial[Any] | Number | str | _sympy.Expression"


@dataclass(frozen=True)
class Primitive:
    """An element that generates a tower, its minimal polynomial, and each root in terms of it."""

    element: Element
    minpoly: Polynomial[Number]
    roots: tuple[Polynomial[Number], ...]


@dataclass(frozen=True)
class Factors:
    """A polynomial as its leading coefficient times powers of monic irreducible polynomials."""

    unit: Element
    factors: tuple[tuple[Polynomial[Element], int], ...]


@dataclass(frozen=True)
class SplittingField:
    """The smallest field that has all the roots of a polynomial, and each of them once."""

    tower: Tower
    roots: tuple[Element, ...]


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
        self._levels: tuple[Message, ...] = tuple(tower.levels)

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
        return tuple(self._polynomial(level.text, level.root) for level in self._whole_levels())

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
            text = _text_of(value, self._characteristic)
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
        self,
        program: str,
        inputs: Mapping[str, Input] | None = None,
        *,
        combine: bool = False,
        shorthand: bool = False,
        solutions: Solutions = "all",
        digits: int = 0,
        on_progress: OnProgress | None = None,
    ) -> Cases:
        """Runs a program, which has no `field` statement, at every solution of this tower.

        With `combine`, the cases are joined into one. With `shorthand`, it is read as by eval.
        With `solutions` "real" or "complex", each case is one such solution. With `digits`, numbers
        come as strings of decimals, with so many significant digits.
        `on_progress` is called while the next case is awaited, at most ten times a second.
        """
        return Cases(
            self._session.link,
            self,
            program,
            inputs or {},
            combine=combine,
            shorthand=shorthand,
            solutions=solutions,
            digits=digits,
            on_progress=on_progress,
        )

    def eval(self, text: str, inputs: Mapping[str, Input] | None = None, *, digits: int = 0) -> Any:
        """As Connection.eval, with the roots of this tower and its saved values."""
        return answer_of(self.run(text, inputs, shorthand=True, digits=digits))

    def factor(self, *, on_progress: OnProgress | None = None) -> tuple[Tower, ...]:
        """A tower of fields for each irreducible component. Repeated roots count once."""
        session, link = self._session, self._session.link
        if on_progress is None:
            found = session.compute("Factor")  # Servers of every release have this call.
        else:
            request = message("StreamFactorRequest", request={"session": session.name})
            found = await_result(link.transport, "StreamFactor", session.name, request, on_progress)
        return tuple(_from_result(link, field, self._symbols) for field in found.fields)

    def factor_polynomial(
        self, polynomial: PolynomialInput, *, on_progress: OnProgress | None = None
    ) -> Factors:
        """Over this tower, which must be a field; otherwise the reason is "INVALID_FIELD".

        The indeterminate is the one name in the polynomial that is no root and no saved value.
        """
        found = self._solve("FactorPolynomial", polynomial, on_progress)
        symbols = dict(self._symbols)
        if _sympy.is_expression(polynomial):
            symbols = {**_sympy.symbols_in(polynomial), **symbols}
        factors = tuple(
            (Polynomial(f.polynomial.text, found.variable, self._printed, symbols), f.multiplicity)
            for f in found.factors
        )
        return Factors(self._printed(found.unit.text), factors)

    def roots_of(
        self, polynomial: PolynomialInput, *, on_progress: OnProgress | None = None
    ) -> tuple[Element, ...]:
        """Those in this tower, each once. The arguments are as for factor_polynomial."""
        found = self._solve("FindRoots", polynomial, on_progress)
        return tuple(self._printed(root.text) for root in found.roots)

    def splitting_field(
        self, polynomial: PolynomialInput, *, on_progress: OnProgress | None = None
    ) -> SplittingField:
        """This tower with further roots a, b, c, ... The arguments are as for factor_polynomial."""
        found = self._solve("FindSplittingField", polynomial, on_progress)
        return read_splitting_field(self._session.link, found, self._symbols)

    def primitive(self, variable: str | _sympy.Expression = "T") -> Primitive:
        """A reducible tower may have none, and the reason is then "NO_PRIMITIVE_ELEMENT"."""
        form = {"representation": "REPRESENTATION_PRIMITIVE", "variable": _sympy.name_of(variable)}
        response = self._session.compute("Present", format=form)
        return Primitive(
            self._printed(response.elements[0].text),
            _over_base_field(response.tower.levels[0].text, variable),
            tuple(_over_base_field(root.text, variable) for root in response.roots),
        )

    def delete(self) -> None:
        """Ends the session now, with its saved values."""
        self._session.delete()

    def __str__(self) -> str:
        """As a tower file."""
        levels = ((level.root, definition_of(level)) for level in self._whole_levels())
        return tower_text(self._characteristic, levels)

    def __repr__(self) -> str:
        roots = "".join(f"[{name}]" for name in self._names)
        return f"<Tower {field_name(self._characteristic)}{roots} of degree {self._degree}>"

    def __deepcopy__(self, memo: object) -> Tower:
        return self

    def _solve(
        self, method: str, polynomial: PolynomialInput, on_progress: OnProgress | None
    ) -> Message:
        link, base = self._session.link, {"session": self._session.name}
        return solve(link, method, base, polynomial, self._characteristic, on_progress)

    def _whole_levels(self) -> tuple[Message, ...]:
        if not all(level.text for level in self._levels):
            self._levels = tuple(self._session.describe(polynomials=True).tower.levels)
        return self._levels

    def _printed(self, text: str) -> Element:
        return Element(self, Operand(text), printed=True)

    def _polynomial(self, text: str, variable: str) -> Polynomial[Element]:
        return Polynomial(text, variable, self._printed, self._symbols)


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
        return self._apply(f"1/{X}")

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
        _arithmetic.save(self._tower._session, self._operand, name)

    def __add__(self, other: Element | Number) -> Element:
        return self._combine(f"{X} + {Y}", other)

    def __radd__(self, other: Number) -> Element:
        return self._combine(f"{Y} + {X}", other)

    def __sub__(self, other: Element | Number) -> Element:
        return self._combine(f"{X} - {Y}", other)

    def __rsub__(self, other: Number) -> Element:
        return self._combine(f"{Y} - {X}", other)

    def __mul__(self, other: Element | Number) -> Element:
        if not isinstance(other, Element):
            return self._combine(f"{X} * {Y}", other)
        tower = self._tower
        product = _arithmetic.multiply(tower._session, self._operand, other._operand_in(tower))
        return Element(tower, product)

    def __rmul__(self, other: Number) -> Element:
        return self._combine(f"{Y} * {X}", other)

    def __truediv__(self, other: Element | Number) -> Element:
        return self._combine(f"{X} / {Y}", other)

    def __rtruediv__(self, other: Number) -> Element:
        return self._combine(f"{Y} / {X}", other)

    def __pow__(self, exponent: int) -> Element:
        if not isinstance(exponent, numbers.Integral):
            return NotImplemented
        return self._apply(f"{X}^({write_integer(int(exponent))})")

    def __neg__(self) -> Element:
        return self._apply(f"-{X}")

    def __pos__(self) -> Element:
        return self

    def __eq__(self, other: object) -> bool:
        """Equality in the ring: it never splits the tower. It fetches the difference."""
        operand = self._coerce(other)
        if operand is None:
            return NotImplemented
        return _arithmetic.equal(self._tower._session, self._operand, operand)

    # Over GF(p) an element equals many integers, so no hash could agree with ==.
    __hash__ = None  # type: ignore[assignment]

    def __bool__(self) -> bool:
        return self != 0

    def __str__(self) -> str:
        if self._printed:
            return self._operand.text
        return _arithmetic.fetch(self._tower._session, self._operand)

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
        result = _arithmetic.apply(self._tower._session, expression, self._operand, other)
        return Element(self._tower, result)

    def _invariant(self, kind: str, variable: str = "") -> str:
        return _arithmetic.invariant(self._tower._session, kind, self._operand, variable)

    def _polynomial(self, kind: str, variable: str | _sympy.Expression) -> Polynomial[Number]:
        return _over_base_field(self._invariant(kind, _sympy.name_of(variable)), variable)


@dataclass(frozen=True)
class Case:
    """The solutions on which a program took one path, and what it returned there.

    A value is a bool, an int, a Fraction, an Element of `tower`, an Algebraic, a Polynomial, or a
    list of values. If `undefined` is set, there are none, and it says why.
    """

    tower: Tower
    values: tuple[Any, ...]
    undefined: Error | None
    chosen_roots: tuple[ChosenRoot, ...] = ()


class Cases(Run[Case]):
    """The cases of a run, as they finish. The call starts when the first is asked for.

    Closing it, leaving its `with` block or dropping it stops the computation. If it raises, the
    cases so far are right, but do not cover every solution.
    """

    def __init__(
        self,
        link: Link,
        tower: Tower | None,
        program: str,
        inputs: Mapping[str, Input],
        *,
        combine: bool = False,
        shorthand: bool = False,
        field: str = "",
        solutions: Solutions = "all",
        digits: int = 0,
        on_progress: OnProgress | None = None,
    ) -> None:
        """Private: use Tower.run or Connection.run."""
        operands = {name: _operand(value, tower) for name, value in inputs.items()}
        read = functools.partial(_read_case, link, tower._symbols if tower else {})
        session = tower._session if tower else None
        super().__init__(
            link,
            session,
            program,
            operands,
            read,
            combine=combine,
            shorthand=shorthand,
            field=field,
            solutions=solutions,
            digits=digits,
            on_progress=on_progress,
        )


def answer_of(cases: Cases) -> Any:
    """The value of the only case, or a tuple if it has several values or none."""
    with cases:
        found = list(itertools.islice(cases, 2))
    if not found:
        raise Error("INVALID_ARGUMENT", "the roots have no solution, so there is no answer")
    if len(found) > 1:
        advice = "run(..., shorthand=True) gives each"
        raise Error("INVALID_ARGUMENT", f"the answer has several cases; {advice}")
    (only,) = found
    if only.undefined is not None:
        raise only.undefined
    return only.values[0] if len(only.values) == 1 else only.values


def solve(
    link: Link,
    method: str,
    base: Mapping[str, str],
    polynomial: PolynomialInput,
    characteristic: int | None,
    on_progress: OnProgress | None,
) -> Message:
    """The result of a call on a polynomial. `base` has the request's `session` or its `field`."""
    is_result = isinstance(polynomial, Polynomial)
    text = str(polynomial) if is_result else _text_of(polynomial, characteristic)
    request = message(f"{method}Request", polynomial={"text": text}, **base)
    try:
        return await_result(link.transport, method, request.session, request, on_progress)
    except Error as error:
        if not isinstance(polynomial, str):
            error.position = None  # It lies in a text that the caller never saw.
        raise


def read_splitting_field(link: Link, found: Message, symbols: _sympy.Symbols) -> SplittingField:
    tower = _from_result(link, found.tower, symbols)
    return SplittingField(tower, tuple(tower._printed(root.text) for root in found.roots))


def _read_case(link: Link, symbols: _sympy.Symbols, case: Message) -> Case:
    tower = _from_result(link, case.tower, symbols)
    return Case(
        tower,
        tuple(read_value(value, tower) for value in case.values),
        from_message(case.undefined, "UNKNOWN") if case.HasField("undefined") else None,
        read_chosen_roots(case),
    )


def _operand(value: Input, tower: Tower | None) -> Operand:
    if isinstance(value, Element):
        return value._operand_in(tower) if tower else Operand(str(value))
    return Operand(_text_of(value, tower.characteristic if tower else None))


def _from_result(link: Link, tower: Message, symbols: _sympy.Symbols) -> Tower:
    """A tower that the server has printed. It has no session until it computes."""
    levels = ((level.root, definition_of(level)) for level in tower.levels)
    text = tower_text(read_integer(tower.characteristic), levels)
    return Tower(Session(link, text=text), tower, symbols)


def _over_base_field(text: str, variable: str | _sympy.Expression) -> Polynomial[Number]:
    name = _sympy.name_of(variable)
    return Polynomial(
        text, name, read_number, {} if isinstance(variable, str) else {name: variable}
    )


def _text_of(value: Input, characteristic: int | None) -> str:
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
