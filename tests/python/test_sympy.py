"""Conversion to and from SymPy."""

import sympy
from sympy import Eq, Poly, Rational, Symbol
from sympy.abc import a, b, t

from support import BIQUADRATIC, TestCase


class SymPy(TestCase):
    def test_round_trips(self):
        tower = self.server.tower(BIQUADRATIC)
        for value in 0, -1, -a, a * b - b, Rational(-2, 3) * a * b - 7, a / 3**20000 + 10**5000:
            self.assertTrue(tower(value).to_sympy() == value)

    def test_expressions_agree_with_radicals(self):
        tower = self.server.tower(BIQUADRATIC)
        radicals = {a: sympy.sqrt(2), b: sympy.sqrt(3)}
        value = (a - b / 2) ** 3 / (1 + a) ** 2 - 1 / (a * b)
        difference = (tower(value).to_sympy() - value).subs(radicals)
        self.assertEqual(sympy.expand(sympy.radsimp(difference)), 0)
        x = tower(Poly(a + b))
        self.assertEqual(x.minpoly(t).to_sympy(), sympy.minpoly((a + b).subs(radicals), t))

    def test_its_rationals_are_operands(self):
        x = self.server.tower(BIQUADRATIC)("a")
        self.assertEqual(str(Rational(1, 2) * x ** sympy.Integer(3) + Rational(1, 3)), "a + 1/3")

    def test_levels_are_put_in_order(self):
        basis = sympy.groebner([b**2 - a, a**2 - 2], b, a, order="lex")
        for polynomials in basis, [Eq(b**2, a), Poly(a**2 - 2)]:
            levels = self.server.tower(polynomials).levels
            self.assertEqual([f.to_sympy() for f in levels], [a**2 - 2, b**2 - a])
        with self.assertRaisesRegex(ValueError, "not triangular"):
            self.server.tower([a * b - 1, a + b])

    def test_the_characteristic(self):
        f = Poly(a**2 + 1, modulus=7)
        for tower in self.server.tower([f]), self.server.tower([a**2 + 1], characteristic=7):
            self.assertEqual(tower(-a / 2).to_sympy(), 3 * a)
        self.assertRaises(ValueError, self.server.tower, [f], characteristic=0)
        self.assertRaises(ValueError, self.server.tower(BIQUADRATIC), f)

    def test_the_callers_symbols_come_back(self):
        r = Symbol("r", positive=True)
        (case,) = self.server.tower([r**2 - 2], roots=[r]).run("input x; return x", {"x": 1 / r})
        self.assertEqual(case.values[0].to_sympy(), r / 2)
        self.assertRaises(ValueError, self.server.tower, [r**2 - 2, b - Symbol("r")])

    def test_names_that_mean_something_else_to_python(self):
        names = ["I", "E", "pi", "lambda", "exit", "S"]
        tower = self.server.tower([f"{name}^2 - 2" for name in names], roots=names)
        self.assertEqual(tower("*".join(names)).to_sympy(), sympy.Mul(*map(Symbol, names)))

    def test_what_is_no_element_is_refused(self):
        tower = self.server.tower(BIQUADRATIC)
        wrong = [a / 2.0, sympy.sqrt(2), sympy.I, sympy.pi, sympy.oo, a**b, Eq(a, b)]
        for value in [*wrong, Symbol("a + 1"), a + sympy.Dummy("a")]:
            self.assertRaises(ValueError, tower, value)
        tower(1).save("t")
        with self.refused("UNKNOWN_NAME"):
            tower(t)

    def test_it_is_optional(self):
        script = f"""
import sys
sys.modules["sympy"] = None
import belvedere
x = belvedere.Connection().tower({BIQUADRATIC!r})("a")
print(x.minpoly())
try:
    x.to_sympy()
except ImportError as error:
    print(error)
"""
        self.assertEqual(self.python(script), "T^2 - 2\nthis needs SymPy: pip install sympy")
