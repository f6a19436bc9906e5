"""The way in: a connection to a server."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from . import _sympy
from ._chosen import Solutions
from ._definition import define
from ._errors import Error
from ._link import Link
from ._progress import OnProgress
from ._session import Session
from ._settings import File, Settings
from ._tower import (
    Cases,
    Input,
    PolynomialInput,
    SplittingField,
    Tower,
    answer_of,
    read_splitting_field,
    solve,
)
from ._transport import Transport


class Connection:
    """A connection to belvedere-server, made at the first call. Threads may share it."""

    def __init__(
        self,
        address: str | None = None,
        *,
        tls: bool = False,
        ca_cert: File | None = None,
        client_cert: File | None = None,
        client_key: File | None = None,
        token: str | None = None,
        insecure: bool = False,
        timeout: float | None = None,
        retry_seconds: float = 10,
    ) -> None:
        """The address is HOST:PORT. Without one, the command's variables fill in what is missing.

        `tls` encrypts, and trusts the system's authorities. `ca_cert`, `client_cert` and
        `client_key` are PEM files, and imply it. `insecure` lets a token travel unencrypted beyond
        loopback. `timeout` is the deadline of each call, in seconds. A call waits up to
        `retry_seconds` for a server that has gone away, and takes effect once.
        """
        settings = Settings(address or "", tls, ca_cert, client_cert, client_key, token)
        if address is None:
            settings = settings.with_environment()
        settings.check(insecure=insecure)
        if timeout is not None and not timeout > 0:
            raise ValueError("a timeout is a positive number of seconds, or None")
        if not retry_seconds >= 0:
            raise ValueError("retry_seconds cannot be negative")
        self._address = settings.address
        self._link = Link(Transport(settings, timeout, retry_seconds))

    def tower(
        self,
        definition: str | Iterable[str | _sympy.Expression],
        *,
        roots: Iterable[str | _sympy.Expression] | None = None,
        characteristic: int | None = None,
        name: str | None = None,
        idle_ttl: float | None = None,
    ) -> Tower:
        """Makes a tower from the text of a tower file, or from polynomials.

        Polynomials are over the rationals, unless `characteristic` or their own modulus says
        otherwise. With `roots` they stand from the bottom up; without, SymPy's are put in order.

        A tower with a `name` outlives the connection. Any tower ends once it has been idle for
        `idle_ttl` seconds, or else for an hour.
        """
        if name == "":
            raise ValueError("the name of a tower cannot be empty")
        symbols: _sympy.Symbols = {}
        if not isinstance(definition, str):
            listed = None if roots is None else list(roots)
            text, symbols = define(list(definition), listed, characteristic)
        elif roots is None and characteristic is None:
            text = definition
        else:
            raise TypeError("the text of a tower names its own field and roots")
        session = Session(self._link, text=text)
        try:
            return Tower(session, session.create(name, idle_ttl), symbols, name)
        except Error as error:
            if not isinstance(definition, str):
                error.position = None  # It lies in a text that the caller never saw.
            raise

    def open(self, name: str) -> Tower:
        """The tower of an existing session, by its id."""
        session = Session(self._link, name=f"sessions/{name}")
        found = session.describe(polynomials=False)
        if not found.HasField("tower"):
            raise Error("WRONG_SUBJECT", f"the session {name} does not hold a tower")
        return Tower(session, found.tower, {}, name)

    def run(
        self,
        program: str,
        inputs: Mapping[str, Input] | None = None,
        *,
        combine: bool = False,
        shorthand: bool = False,
        solutions: Solutions = "all",
        digits: int = 0,
        on_progress: OnProgress | None = None,
    ) -> Cases:
        """As Tower.run, for a program that begins with its own `field` statement."""
        return Cases(
            self._link,
            None,
            program,
            inputs or {},
            combine=combine,
            shorthand=shorthand,
            solutions=solutions,
            digits=digits,
            on_progress=on_progress,
        )

    def eval(
        self,
        text: str,
        inputs: Mapping[str, Input] | None = None,
        *,
        field: str = "",
        digits: int = 0,
    ) -> Any:
        """The value of the last line of a program, or a tuple of its values.

        The field is Q unless one is given, such as "GF(2^8, a)", and X is the indeterminate. It
        raises an Error unless there is just one case, which is defined.
        """
        return answer_of(
            Cases(self._link, None, text, inputs or {}, shorthand=True, field=field, digits=digits)
        )

    def splitting_field(
        self,
        polynomial: PolynomialInput,
        *,
        field: str = "QQ",
        on_progress: OnProgress | None = None,
    ) -> SplittingField:
        """As Tower.splitting_field, over Q or a field such as "GF(2^8, a)"."""
        if _sympy.is_expression(polynomial) and _sympy.modulus_of(polynomial) != 0:
            raise ValueError("a polynomial with a modulus needs a tower of that characteristic")
        base = {"field": field}
        found = solve(self._link, "FindSplittingField", base, polynomial, None, on_progress)
        return read_splitting_field(self._link, found, {})

    def close(self) -> None:
        """Deletes the towers that have no name and the values that were not saved, and hangs up."""
        self._link.close()

    def __enter__(self) -> Connection:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Connection to {self._address}>"
