"""The calls behind the operations of an element. They take and give operands of one session."""

from __future__ import annotations

import secrets

from ._errors import Error
from ._session import Operand, Session
from ._transport import Retry
from ._wire import Message

# The names of operands within an expression, which must not be those of roots.
X, Y = (f"{stem}_{secrets.token_hex(8)}" for stem in "xy")


def apply(session: Session, expression: str, x: Operand, y: Operand | None) -> Operand:
    """The value of an expression in X and Y. It stays on the server."""
    result = session.scratch()
    _calculate(session, {"expression": expression, "keep": {"value_id": result.value_id}}, x, y)
    return result


def multiply(session: Session, x: Operand, y: Operand) -> Operand:
    result = session.scratch()
    product = {"left": x.encode(), "right": y.encode(), "keep": {"value_id": result.value_id}}
    session.compute("Multiply", (x, y), products=[product])
    return result


def equal(session: Session, x: Operand, y: Operand) -> bool:
    difference = _calculate(session, {"expression": f"{X} - {Y}"}, x, y).packed.data
    return bool(difference.count(0) == len(difference))


def invariant(session: Session, kind: str, x: Operand, variable: str = "") -> str:
    """As text. `kind` is the end of the name of a belvedere.v1.InvariantKind."""
    response = session.compute(
        "ComputeInvariants",
        [x],
        kind=f"INVARIANT_KIND_{kind}",
        operands=[x.encode()],
        format={"variable": variable},
    )
    return str(response.results[0].text)


def fetch(session: Session, x: Operand) -> str:
    """As the server prints it."""
    response = session.compute("Convert", [x], conversions=[{"operand": x.encode()}])
    return str(response.results[0].text)


def save(session: Session, x: Operand, name: str) -> None:
    conversion = {"operand": x.encode(), "keep": {"value_id": name, "retention": "RETENTION_SAVED"}}
    session.compute("Convert", [x], retry=Retry.WITH_ID, conversions=[conversion])


def _calculate(
    session: Session, calculation: dict[str, object], x: Operand, y: Operand | None
) -> Message:
    operands = {X: x} if y is None else {X: x, Y: y}
    try:
        response = session.compute(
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
