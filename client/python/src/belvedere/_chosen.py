"""Algebraic numbers and chosen roots, as results."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ._wire import Message

Solutions: TypeAlias = Literal["all", "real", "complex"]


@dataclass(frozen=True)
class Algebraic:
    """An exact expression in radicals and the chosen roots of its case. It has no arithmetic."""

    text: str

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class ChosenRoot:
    """The root of a polynomial nearest to a point. `decimal` is set if digits were asked for."""

    name: str
    polynomial: str
    near: str
    decimal: str | None


def point_of(choice: Message) -> str:
    """Of a belvedere.v1.Choice."""
    if choice.imaginary == "0":
        return str(choice.real)
    return f"{choice.real} + {choice.imaginary}*I".replace("+ -", "- ")


def definition_of(level: Message) -> str:
    """What follows the colon in the `root` statement of a belvedere.v1.Level."""
    if level.HasField("choice"):
        return f"{level.text} near {point_of(level.choice)}"
    return str(level.text)


def read_chosen_roots(case: Message) -> tuple[ChosenRoot, ...]:
    return tuple(
        ChosenRoot(level.root, level.text, point_of(level.choice), level.choice.decimal or None)
        for level in (*case.tower.levels, *case.chosen_roots)
        if level.HasField("choice") and not level.choice.implicit
    )
