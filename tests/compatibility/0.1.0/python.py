"""Uses each public name of the Python package of release 0.1.0."""

import os
from collections.abc import Callable, Iterator
from fractions import Fraction

from sympy import Eq, Poly
from sympy.abc import r, s, t

import belvedere


def elements(server: belvedere.Connection) -> None:
    tower: belvedere.Tower = server.tower("field QQ; root a: a^2 - 2; root b: b^2 - 3")
    print(tower, tower.characteristic, tower.degree, tower.name, tower.root_names, tower.levels)
    a, b = tower.roots
    x = a + b / 2
    print(isinstance(x, belvedere.Element), x.tower is tower, x, -x, +x, x**-2, x.inverse())
    print([x + 1, 1 + x, x - a, 1 - x, x * a, Fraction(1, 3) * x, x / a, 2 / x])
    print(x * x == tower("11/4 + a*b"), x != 1, bool(x - x), tower(3), tower(Fraction(1, 2)))
    print(repr(x.trace()), repr(x.norm()), x.charpoly(), (x * x).minpoly(variable="Y"))
    minimal = a.minpoly()
    print(isinstance(minimal, belvedere.Polynomial), minimal.degree, minimal.coefficients)
    flat: belvedere.Primitive = tower.primitive(variable="U")
    print(flat.element, flat.minpoly, flat.roots)
    modular = server.tower(["a^2 - 2", "b^2 - 8"], roots=["a", "b"], characteristic=101)
    print([field.levels for field in modular.factor()], modular(x))


def sessions(server: belvedere.Connection) -> None:
    tower = server.tower("field GF(101); root i: i^2 - 2", name="work", idle_ttl=600)
    (tower("i + 1") ** 1000).save("x")
    os.environ["BELVEDERE_SERVER"] = os.environ["SERVER"]
    with belvedere.Connection() as other:
        again = other.open("work")
        print(again.name, again.load("x"), again("x + 1"))
    tower.forget("x")
    refused(lambda: tower.load("x"))
    tower.delete()
    refused(lambda: server.open("work"))


def programs(server: belvedere.Connection) -> None:
    tower = server.tower("field QQ; root a: a^2 - 2; root b: b^2 - 8")
    program = "input x, y; var X; return 1/x, x == y, 2, 1/2, [X + a]"
    with tower.run(program, {"x": tower("b - 2a"), "y": 3}) as cases:
        print(isinstance(cases, belvedere.Cases), isinstance(cases, Iterator))
        for case in cases:
            print(case.tower.levels, case.undefined and case.undefined.reason, case.values)
    print([type(value).__name__ for value in case.values], isinstance(case, belvedere.Case))
    program = "field GF(7); root a: a^2 - a; input x; if a == 0 { return x }; return 5"
    cases = server.run(program, inputs={"x": "3"}, combine=True)
    print(next(cases).values)
    cases.close()
    print(list(cases))


def with_sympy(server: belvedere.Connection) -> None:
    tower = server.tower([s**2 - r, Eq(r**2, 2)])
    print(tower(1 / (s + 1)).to_sympy(), tower(s).minpoly(t).to_sympy(), tower.levels[1].to_sympy())
    print(server.tower([Poly(r**2 + 1, r, modulus=7)]).characteristic)


def refused(work: Callable[[], object]) -> None:
    """The wording of a message may change, so it is not shown."""
    try:
        print("not refused:", work())
    except belvedere.Error as error:
        print(error.reason, error.limit, bool(error.message))
        if isinstance(at := error.position, belvedere.Position):
            print("  at", at.line, at.column, at.excerpt)
        if isinstance(error, belvedere.ZeroDivisorError):
            print("  ", isinstance(error, ZeroDivisionError), error.factor, error.factor_abridged)
    except (TypeError, ValueError) as error:
        print(type(error).__name__)


def refusals(server: belvedere.Connection) -> None:
    tower = server.tower("field QQ; root a: a^2 - 1")
    (a,) = tower.roots
    refused(lambda: tower("1 + * 2"))
    refused(lambda: tower("2^2^2^2^2^2"))
    refused(lambda: 1 / (a - 1))
    refused(lambda: a / 0)
    refused(lambda: a + server.tower("field QQ")(1))
    refused(lambda: hash(a))
    print(issubclass(belvedere.ValueLostError, belvedere.Error))


def main() -> None:
    server = belvedere.Connection(
        os.environ["SERVER"],
        tls=False,
        ca_cert=None,
        client_cert=None,
        client_key=None,
        token=None,
        insecure=False,
        timeout=60,
        retry_seconds=1,
    )
    for part in elements, sessions, programs, with_sympy, refusals:
        print("#", part.__name__)
        part(server)
    server.close()


main()
