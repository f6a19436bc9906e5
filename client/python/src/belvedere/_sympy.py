"""SymPy expressions to and from text, node by node. SymPy is imported only when it is asked for."""

import sys
from collections.abc import Mapping
from typing import Any, TypeAlias

from ._numbers import read_number, write_integer, write_number
from ._printed import NAME, read_terms

Expression: TypeAlias = Any
Symbols: TypeAlias = Mapping[str, Expression]


def is_expression(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def from_printed(text: str, symbols: Symbols) -> Expression:
    """A name that is not among `symbols` becomes a plain Symbol."""
    try:
        import sympy
    except ImportError as missing:
        raise ImportError("this needs SymPy: pip install sympy", name="sympy") from missing

    terms = []
    for term in read_terms(text):
        number = read_number(term.coefficient)
        powers = (symbols.get(name, sympy.Symbol(name)) ** n for name, n in term.powers.items())
        terms.append(sympy.Mul(sympy.Rational(number.numerator, number.denominator), *powers))
    return sympy.Add(*terms)


def name_of(symbol: Expression) -> str:
    """Of a string or a Symbol. SymPy allows any name, and "a + 1" must not be taken for a sum."""
    name = symbol.name if is_expression(symbol) and symbol.is_Symbol else symbol
    if not isinstance(name, str):
        raise TypeError(f"a name is a str or a SymPy Symbol, not {type(symbol).__name__}")
    if not NAME.fullmatch(name):
        raise ValueError(f"{name!r} is not a name: use ASCII letters, digits and underscores")
    return name


def symbols_in(expression: Expression) -> dict[str, Expression]:
    symbols: dict[str, Expression] = {}
    for symbol in expression.free_symbols:
        if symbols.setdefault(name_of(symbol), symbol) != symbol:
            raise ValueError(f"two different symbols are named {symbol.name}")
    return symbols


def modulus_of(expression: Expression) -> int:
    """The p of a Poly over GF(p), and otherwise 0."""
    return int(expression.domain.characteristic()) if expression.is_Poly else 0


def to_text(expression: Expression) -> str:
    """Takes what is made of rationals and symbols by sums, products and integer powers."""
    if expression.is_Poly:
        return to_text(expression.as_expr())
    if expression.is_Symbol:
        return name_of(expression)
    if expression.is_Rational:
        return f"({write_number(expression)})"
    if expression.is_Add:
        return f"({' + '.join(map(to_text, expression.args))})"
    if expression.is_Mul:
        return "*".join(map(to_text, expression.args))
    if expression.is_Pow and expression.exp.is_Integer:
        return f"({to_text(expression.base)})^({write_integer(int(expression.exp))})"
    if expression.is_Float:
        raise ValueError(f"{expression} is not exact: use a Rational")
    raise ValueError(f"{expression} is not a rational function of symbols: adjoin it as a root")


def polynomial_to_text(polynomial: Expression) -> str:
    """Also takes an equation."""
    if polynomial.is_Equality:
        return f"{to_text(polynomial.lhs)} = {to_text(polynomial.rhs)}"
    return to_text(polynomial)
