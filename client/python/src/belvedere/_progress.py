"""Reports from within long calls."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ._transport import Stream, Transport
from ._wire import Message


class Count(NamedTuple):
    """`done` of at most `most`, which is 0 if no bound is known."""

    done: int
    most: int


@dataclass(frozen=True)
class Progress:
    """The work of a call so far. A count is None unless it has moved since the last report.

    `passes` are the finished runs of a program, and `primes` those that a computation over Q has
    finished with. Factoring counts the `factor_degrees` up to which it has all factors over a
    finite field, and its p-adic `precision_bits` over a number field. `roots` are those that lie
    in a splitting field so far.
    """

    passes: int = 0
    primes: Count | None = None
    factor_degrees: Count | None = None
    precision_bits: Count | None = None
    roots: Count | None = None


OnProgress: TypeAlias = Callable[[Progress], object]


def read_progress(work: Message, passes: int = 0) -> Progress:
    """Of a belvedere.v1.Progress."""

    def count(unit: str) -> Count | None:
        found = getattr(work, unit)
        return Count(found.done, found.most) if work.HasField(unit) else None

    return Progress(
        passes, count("primes"), count("factor_degrees"), count("precision_bits"), count("roots")
    )


def await_result(
    transport: Transport,
    method: str,
    session: str,
    request: Message,
    on_progress: OnProgress | None,
) -> Message:
    """Of a call that streams its progress first. An exception from `on_progress` cancels it."""
    stream = Stream(transport, method, session, request)
    result = None
    try:
        for event in stream.events():
            if event.HasField("result"):
                result = event.result
            elif event.HasField("progress") and on_progress is not None:
                on_progress(read_progress(event.progress))
    finally:
        stream.cancel()
    return result
