"""Factors, roots and splitting fields of polynomials."""

import math

import sympy

import belvedere
from support import BIQUADRATIC, REDUCIBLE, TestCase


class Factoring(TestCase):
    def test_factors_come_with_their_unit(self):
        tower = self.server.tower(BIQUADRATIC)
        found = tower.factor_polynomial("b*(t^2 - 2)^2*(t^2 + 1)")
        self.assertEqual(found.unit, tower("b"))
        self.assertCountEqual(
            [(str(f), f.degree, multiplicity) for f, multiplicity in found.factors],
            [("t - a", 1, 2), ("t + a", 1, 2), ("t^2 + 1", 2, 1)],
        )
        self.assertEqual(tower.factor_polynomial(7).factors, ())

    def test_roots_are_elements(self):
        tower = self.server.tower(BIQUADRATIC)
        a, b = tower.roots
        roots = tower.roots_of((a + b).minpoly())
        self.assertCountEqual(map(str, roots), ["b + a", "b - a", "-b + a", "-b - a"])
        self.assertEqual(math.prod(roots), 1)
        (a * b).save("s")
        self.assertEqual(repr(tower.roots_of("2x = s")), "(1/2*a*b,)")

    def test_a_splitting_field_is_a_tower(self):
        split = self.server.splitting_field("x^3 - 2")
        self.assertEqual((split.tower.degree, split.tower.root_names), (6, ("a", "b")))
        self.assertEqual([root**3 for root in split.roots], [2, 2, 2])
        self.assertEqual(sum(split.roots), 0)
        larger = split.tower.splitting_field("x^2 + 1").tower
        self.assertEqual((larger.degree, larger.root_names), (12, ("a", "b", "c")))
        finite = self.server.splitting_field("x^7 - 1", field="GF(4, g)").tower
        self.assertEqual((finite.characteristic, finite.degree), (2, 6))

    def test_sympy_keeps_its_symbols(self):
        x = sympy.Symbol("x", positive=True)
        found = self.server.tower("field QQ").factor_polynomial(x**3 - 1)
        self.assertEqual([f.to_sympy() for f, _ in found.factors], [x - 1, x**2 + x + 1])
        with self.assertRaises(ValueError):
            self.server.splitting_field(sympy.Poly(x**2 + 1, modulus=5))

    def test_refusals(self):
        with self.refused("INVALID_FIELD"):
            self.server.tower(REDUCIBLE).roots_of("x^2 - 2")
        with self.refused("INVALID_ARGUMENT"):
            self.server.splitting_field(0)
        with self.refused("UNKNOWN_NAME") as caught:
            self.server.splitting_field("x^2 - y")
        self.assertEqual(caught.exception.position.column, 7)

    def test_progress_may_end_the_call(self):
        def stop(so_far: belvedere.Progress) -> None:
            if so_far.roots is not None:
                raise InterruptedError(so_far.roots)

        with self.assertRaises(InterruptedError) as raised:
            self.server.splitting_field("x^8 - x - 1", on_progress=stop)
        (roots,) = raised.exception.args
        self.assertLess(roots.done, roots.most)
        self.assertEqual(roots.most, 8)

    def test_a_tower_factors_alike_with_progress(self):
        tower = self.server.tower(REDUCIBLE)
        fields = [str(field) for field in tower.factor(on_progress=lambda so_far: None)]
        self.assertEqual(len(fields), 2)
        self.assertEqual(fields, [str(field) for field in tower.factor()])
