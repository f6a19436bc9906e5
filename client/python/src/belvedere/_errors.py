"""The exceptions, and how they are read from a failed call."""

from dataclasses import dataclass

import grpc
from google.protobuf.message import DecodeError

from ._wire import Message, message_class


@dataclass(frozen=True)
class Position:
    """A place in a text, counted from 1. The excerpt is its line, or a part of a long one."""

    line: int
    column: int
    excerpt: str


class Error(Exception):
    """A call that failed, or the cause of an undefined case.

    `reason` is what a program should branch on: the service's, such as "SYNTAX", or else the name
    of gRPC's code, such as "UNAVAILABLE". `limit` names the limit, for the reason "LIMIT".
    """

    __module__ = "belvedere"

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(reason, message)
        self.reason = reason
        self.message = message
        self.position: Position | None = None
        self.limit: str | None = None

    def __str__(self) -> str:
        if self.position is None:
            return self.message
        return f"{self.position.line}:{self.position.column}: {self.message}"


class ZeroDivisorError(Error, ZeroDivisionError):
    """A division by an element that is not a unit.

    For the reason "ZERO_DIVISOR", `factor` is a triangular set on which the divisor vanishes, a
    polynomial for each root. If `factor_abridged` is true, it is only fit for showing to a person.
    For "DIVISION_BY_ZERO" it is empty.
    """

    __module__ = "belvedere"

    factor: tuple[str, ...] = ()
    factor_abridged: bool = False


class ValueLostError(Error):
    """The server has dropped the value of an element, as at a restart or when short of memory."""

    __module__ = "belvedere"


def from_message(detail: Message, fallback_reason: str) -> Error:
    """Reads a belvedere.v1.Error. A later server may give a reason that has no name here."""
    known = detail.DESCRIPTOR.fields_by_name["reason"].enum_type.values_by_number
    reason = fallback_reason
    if detail.reason and detail.reason in known:
        reason = known[detail.reason].name.removeprefix("REASON_")
    error: Error
    if reason in ("ZERO_DIVISOR", "DIVISION_BY_ZERO"):
        error = ZeroDivisorError(reason, detail.message)
        error.factor = tuple(detail.factor)
        error.factor_abridged = detail.factor_abridged
    else:
        error = Error(reason, detail.message)
    if detail.HasField("position"):
        place = detail.position
        error.position = Position(place.line, place.column, place.excerpt)
    error.limit = detail.limit or None
    return error


def from_call(failure: grpc.RpcError) -> Error:
    code = failure.code().name
    trailer = dict(failure.trailing_metadata() or ()).get("grpc-status-details-bin", b"")
    try:
        for detail in message_class("Status").FromString(trailer).details:
            if detail.type_url.endswith("/belvedere.v1.Error"):
                return from_message(message_class("Error").FromString(detail.value), code)
    except DecodeError:
        pass  # A proxy may have written the trailer. The code still says what happened.
    return Error(code, failure.details() or code)
