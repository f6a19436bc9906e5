"""A run of a program: its stream of cases, and the values in them."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterator, Mapping
from typing import Any, Protocol, TypeVar

from ._chosen import Algebraic, Solutions
from ._errors import Error
from ._link import Link
from ._numbers import read_number
from ._polynomial import Polynomial
from ._printed import NUMBER, names_in
from ._progress import OnProgress, read_progress
from ._session import Operand, Session, explain_loss
from ._transport import Stream
from ._wire import Message, message

_Case = TypeVar("_Case")
_Run = TypeVar("_Run", bound="Run[Any]")


class Run(Iterator[_Case]):
    """One call of Evaluate, as an iterator over what `read` makes of each belvedere.v1.Case."""

    def __init__(
        self,
        link: Link,
        session: Session | None,
        program: str,
        inputs: Mapping[str, Operand],
        read: Callable[[Message], _Case],
        *,
        combine: bool,
        shorthand: bool,
        field: str,
        solutions: Solutions,
        digits: int,
        on_progress: OnProgress | None,
    ) -> None:
        request = message(
            "EvaluateRequest",
            program=program,
            session=session.name if session else "",
            inputs={name: operand.encode() for name, operand in inputs.items()},
            combine=combine,
            shorthand=shorthand,
            field=field,
            solutions=f"SOLUTIONS_{solutions.upper()}",
            format={"digits": digits},
        )
        self._evaluation = Stream(link.transport, "Evaluate", request.session, request)
        # It does not refer to self, so dropping self ends it at once, and it cancels the call.
        self._cases = _read_cases(self._evaluation, session, inputs, read, on_progress)

    def __next__(self) -> _Case:
        return next(self._cases)

    def close(self) -> None:
        """Cancels the call, and ends the iteration. Any thread may call it."""
        self._evaluation.cancel()

    def __enter__(self: _Run) -> _Run:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _read_cases(
    evaluation: Stream,
    _session: Session | None,
    inputs: Mapping[str, Operand],
    read: Callable[[Message], _Case],
    on_progress: OnProgress | None,
) -> Generator[_Case, None, None]:
    """While it runs, it keeps the session and the inputs from being collected."""
    try:
        for event in evaluation.events():
            if event.HasField("finished_case"):
                yield read(event.finished_case)
            elif event.HasField("progress") and on_progress is not None:
                on_progress(read_progress(event.progress.work, event.progress.passes))
    except Error as error:
        explain_loss(error, inputs.values())
        raise
    finally:
        evaluation.cancel()


class Ring(Protocol):
    """The tower of a case, which makes elements and polynomials from their printed form."""

    @property
    def root_names(self) -> tuple[str, ...]: ...

    def _printed(self, text: str) -> object: ...

    def _polynomial(self, text: str, variable: str) -> object: ...


def read_value(value: Message, tower: Ring) -> object:
    """Of a belvedere.v1.Value."""
    match value.WhichOneof("kind"):
        case "boolean":
            return value.boolean
        case "number":
            return read_number(value.number)
        case "element":
            return tower._printed(value.element.text)
        case "algebraic":
            return Algebraic(value.algebraic)
        case "decimal":
            return value.decimal
        case "polynomial" if value.polynomial.HasField("values"):
            coefficients = tuple(read_value(c, tower) for c in value.polynomial.values.items)
            return Polynomial(value.polynomial.text, "", str, {}, coefficients=coefficients)
        case "polynomial":
            return tower._polynomial(value.polynomial.text, _variable(value.polynomial.text, tower))
        case "list":
            return [read_value(item, tower) for item in value.list.items]
        case "deep_list":
            return _read_deep_list(value.deep_list, tower)
    raise Error("UNIMPLEMENTED", "the server sent a kind of value that this package does not know")


def _variable(text: str, tower: Ring) -> str:
    """The indeterminate, or "" if the text has none."""
    return min(names_in(text).difference(tower.root_names), default="")


def _items_and_brackets(text: str) -> Iterator[str]:
    """A comma within the round brackets of an item does not end it."""
    item = ""
    for piece in re.findall(r"[][]|[^][, ][^][,]*", text):
        item += f", {piece}" if item else piece
        if item.count("(") == item.count(")"):
            yield item
            item = ""


def _read_deep_list(text: str, tower: Ring) -> object:
    """Printed items do not say their kind, so each is given the simplest that fits."""
    open_lists: list[list[object]] = [[]]
    for token in _items_and_brackets(text):
        if token == "[":
            open_lists.append([])
            continue
        item: object
        if token == "]":
            item = open_lists.pop()
        elif token in ("true", "false"):
            item = token == "true"
        elif NUMBER.fullmatch(token):
            item = read_number(token)
        elif "(" in token or "." in token:
            item = Algebraic(token)
        elif variable := _variable(token, tower):
            item = tower._polynomial(token, variable)
        else:
            item = tower._printed(token)
        open_lists[-1].append(item)
    return open_lists[0][0]
