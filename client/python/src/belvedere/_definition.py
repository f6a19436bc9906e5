"""The text of a tower, from a list of polynomials."""

import operator
from collections.abc import Iterable, Sequence

from . import _sympy
from ._numbers import write_integer
from ._sympy import Expression, Symbols


def field_name(characteristic: int) -> str:
    return f"GF({write_integer(characteristic)})" if characteristic else "QQ"


def tower_text(characteristic: int, levels: Iterable[tuple[str, str]]) -> str:
    """Each level is a root and its polynomial."""
    roots = (f"root {root}: {polynomial}" for root, polynomial in levels)
    return "\n".join([f"field {field_name(characteristic)}", *roots])


def define(
    polynomials: Sequence[str | Expression],
    roots: Sequence[str | Expression] | None,
    characteristic: int | None,
) -> tuple[str, Symbols]:
    """Also gives the caller's symbols, whose assumptions are a part of their identity."""
    symbols: dict[str, Expression] = {}
    moduli = set() if characteristic is None else {operator.index(characteristic)}
    for polynomial in polynomials:
        if isinstance(polynomial, str):
            if roots is None:
                raise TypeError("polynomials that are given as text need roots=")
            continue
        if not _sympy.is_expression(polynomial):
            raise TypeError(f"a polynomial is text or from SymPy, not {type(polynomial).__name__}")
        for name, symbol in _sympy.symbols_in(polynomial).items():
            if symbols.setdefault(name, symbol) != symbol:
                raise ValueError(f"two different symbols are named {name}")
        moduli |= {_sympy.modulus_of(polynomial)} - {0}
    if len(moduli) > 1:
        raise ValueError("the polynomials and the tower must have one characteristic")

    if roots is None:
        levels = _triangular_order(polynomials)
    elif len(roots) == len(polynomials):
        levels = list(zip(map(_sympy.name_of, roots), polynomials, strict=True))
    else:
        raise ValueError("there must be one root for each polynomial")
    texts = (
        (root, f if isinstance(f, str) else _sympy.polynomial_to_text(f)) for root, f in levels
    )
    return tower_text(moduli.pop() if moduli else 0, texts), symbols


def _triangular_order(polynomials: Sequence[Expression]) -> list[tuple[str, Expression]]:
    """Each level brings one new symbol. Where that leaves a choice, they stay as listed."""
    waiting = [(set(_sympy.symbols_in(polynomial)), polynomial) for polynomial in polynomials]
    levels = []
    while waiting:
        ready = next((i for i, (names, _) in enumerate(waiting) if len(names) == 1), None)
        if ready is None:
            raise ValueError("the polynomials are not triangular: each must bring one new symbol")
        (root,), polynomial = waiting.pop(ready)
        levels.append((root, polynomial))
        for names, _ in waiting:
            names.discard(root)
    return levels
