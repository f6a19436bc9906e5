"""A tower's session on the server, and the operands of calls in it."""

from __future__ import annotations

import secrets
import threading
from collections.abc import Iterable
from dataclasses import dataclass

from ._errors import Error, ValueLostError
from ._link import Link
from ._transport import Retry
from ._wire import Message, message


@dataclass(frozen=True, eq=False)
class Operand:
    """Text, or else a scratch value, which the server keeps for as long as this object lives."""

    text: str = ""
    value_id: str = ""

    def encode(self) -> Message:
        if self.value_id:
            return message("Element", value_id=self.value_id)
        return message("Element", text=self.text)


def explain_loss(error: Error, operands: Iterable[Operand]) -> None:
    """Raises ValueLostError in place of an error that one of these operands was not found."""
    if error.reason == "VALUE_NOT_FOUND" and any(operand.value_id for operand in operands):
        raise ValueLostError(
            error.reason,
            "the server has dropped the value of an element, as it may at a restart or when short"
            " of memory: compute it again, or load what was saved",
        ) from None


class Session:
    """Made from `text` at its first use, so that a case costs the server nothing until then."""

    def __init__(self, link: Link, *, text: str = "", name: str = "") -> None:
        self.link = link
        self._text = text
        self._name = name
        self._lock = threading.Lock()

    @property
    def name(self) -> str:
        """As "sessions/{id}"."""
        with self._lock:
            if not self._name:
                self.create(None, None)
            return self._name

    def create(self, session_id: str | None, idle_ttl: float | None) -> Message:
        """Gives its tower. Without an id, the session ends when this object is collected."""
        session: dict[str, object] = {"tower": {"text": self._text}}
        if idle_ttl is not None:
            seconds, nanos = divmod(round(idle_ttl * 10**9), 10**9)
            session["idle_ttl"] = {"seconds": seconds, "nanos": nanos}
        # With an id from the start, it is built on the replica that its calls will be routed to.
        chosen = secrets.token_hex(12) if session_id is None else session_id
        name = f"sessions/{chosen}"
        transport = self.link.transport
        if session_id is None:
            self.link.tie(name, self)
        fields: dict[str, object] = {
            "session": session,
            "session_id": chosen,
            "request_id": secrets.token_hex(12),
        }
        response = transport.call("CreateSession", name, fields)
        self._name, self._text = name, ""
        return response.session.tower

    def is_same(self, other: Session) -> bool:
        return self is other or (self.link is other.link and self._name == other._name != "")

    def scratch(self) -> Operand:
        """A new id. It is tied before anything is kept, since a call that fails may yet store.

        Nothing else ever has that id, so a call that keeps a result under it is safe to repeat.
        """
        operand = Operand(value_id=f"py_{secrets.token_hex(12)}")
        self.link.tie(f"{self.name}/values/{operand.value_id}", operand)
        return operand

    def compute(
        self,
        method: str,
        operands: Iterable[Operand] = (),
        /,
        *,
        retry: Retry = Retry.FREELY,
        **fields: object,
    ) -> Message:
        """A call whose request has a `session`, and refers to these operands."""
        name = self.name
        try:
            return self.link.transport.call(method, name, {"session": name, **fields}, retry=retry)
        except Error as error:
            explain_loss(error, operands)
            raise

    def keep(self, operand: Message) -> Operand:
        """Evaluates or copies a belvedere.v1.Element into scratch."""
        result = self.scratch()
        conversion = {"operand": operand, "keep": {"value_id": result.value_id}}
        self.compute("Convert", conversions=[conversion])
        return result

    def describe(self, *, polynomials: bool) -> Message:
        fields: dict[str, object] = {"name": self.name}
        if polynomials:
            fields["format"] = {"encoding": "ENCODING_TEXT"}
        return self.link.transport.call("GetSession", self.name, fields).session

    def delete(self) -> None:
        fields: dict[str, object] = {"name": self.name}
        self.link.transport.call("DeleteSession", self.name, fields, retry=Retry.WITH_ID)

    def delete_value(self, value_id: str) -> None:
        fields: dict[str, object] = {"name": f"{self.name}/values/{value_id}"}
        self.link.transport.call("DeleteValue", self.name, fields, retry=Retry.WITH_ID)
