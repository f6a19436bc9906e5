"""The outcome of a program."""

from __future__ import annotations

import re
from collections.abc import Generator, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ._element import Element
from ._errors import Error, from_message
from ._link import Link
from ._numbers import read_number
from ._printed import NUMBER, names_in
from ._session import Operand, explain_loss
from ._sympy import Symbols
from ._tower import Input, Tower, from_result, text_of
from ._transport import Evaluation
from ._wire import Message, message


@dataclass(frozen=True)
class Case:
    """The solutions on which a program took one path, and what it returned there.

    A value is a bool, an int, a Fraction, an Element of `tower`, a Polynomial over it, or a list of
    values. If `undefined` is set, there are none, and it says why.
    """

    tower: Tower
    values: tuple[Any, ...]
    undefined: Error | None


class Cases(Iterator[Case]):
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
        combine: bool,
    ) -> None:
        """Private: use Tower.run or Connection.run."""
        operands = {name: _operand(value, tower) for name, value in inputs.items()}
        request = message(
            "EvaluateRequest",
            program=program,
            session=tower._session.name if tower else "",
            inputs={name: operand.encode() for name, operand in operands.items()},
            combine=combine,
        )
        self._evaluation = Evaluation(link.transport, request)
        # It does not refer to self, so dropping self ends it at once, and it cancels the call.
        self._cases = _read_cases(self._evaluation, link, tower, operands)

    def __next__(self) -> Case:
        return next(self._cases)

    def close(self) -> None:
        """Cancels the call, and ends the iteration. Any thread may call it."""
        self._evaluation.cancel()

    def __enter__(self) -> Cases:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _operand(value: Input, tower: Tower | None) -> Operand:
    if isinstance(value, Element):
        return value._operand_in(tower) if tower else Operand(str(value))
    return Operand(text_of(value, tower.characteristic if tower else None))


def _read_cases(
    evaluation: Evaluation, link: Link, tower: Tower | None, operands: Mapping[str, Operand]
) -> Generator[Case, None, None]:
    """While it runs, it keeps the session and the inputs from being collected."""
    symbols: Symbols = tower._symbols if tower else {}
    try:
        for case in evaluation.cases():
            part = from_result(link, case.tower, symbols)
            yield Case(
                part,
                tuple(_read_value(value, part) for value in case.values),
                from_message(case.undefined, "UNKNOWN") if case.HasField("undefined") else None,
            )
    except Error as error:
        explain_loss(error, operands.values())
        raise
    finally:
        evaluation.cancel()


def _read_value(value: Message, tower: Tower) -> object:
    match value.WhichOneof("kind"):
        case "boolean":
            return value.boolean
        case "number":
            return read_number(value.number)
        case "element":
            return tower._printed(value.element.text)
        case "polynomial":
            return tower._polynomial(value.polynomial.text, _variable(value.polynomial.text, tower))
        case "list":
            return [_read_value(item, tower) for item in value.list.items]
        case "deep_list":
            return _read_deep_list(value.deep_list, tower)
    raise Error("UNIMPLEMENTED", "the server sent a kind of value that this package does not know")


def _variable(text: str, tower: Tower) -> str:
    """The indeterminate, or "" if the text has none."""
    return min(names_in(text).difference(tower.root_names), default="")


def _read_deep_list(text: str, tower: Tower) -> object:
    """Printed items do not say their kind, so each is given the simplest that fits."""
    open_lists: list[list[object]] = [[]]
    for token in re.findall(r"[][]|[^][, ][^][,]*", text):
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
        elif variable := _variable(token, tower):
            item = tower._polynomial(token, variable)
        else:
            item = tower._printed(token)
        open_lists[-1].append(item)
    return open_lists[0][0]
