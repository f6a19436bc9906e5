"""Exact computation in towers of algebraic extensions, on a Belvedere server.

Start with a Connection. Only the names in __all__ are public.
"""

from ._chosen import Algebraic, ChosenRoot
from ._connection import Connection
from ._errors import Error, Position, ValueLostError, ZeroDivisorError
from ._polynomial import Polynomial
from ._progress import Count, Progress
from ._tower import Case, Cases, Element, Factors, Primitive, SplittingField, Tower

__all__ = [
    "Algebraic",
    "Case",
    "Cases",
    "ChosenRoot",
    "Connection",
    "Count",
    "Element",
    "Error",
    "Factors",
    "Polynomial",
    "Position",
    "Primitive",
    "Progress",
    "SplittingField",
    "Tower",
    "ValueLostError",
    "ZeroDivisorError",
]
