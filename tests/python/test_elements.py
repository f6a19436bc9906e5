"""Arithmetic, comparison and invariants."""

import copy
import operator
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

from support import BIQUADRATIC, REDUCIBLE, TestCase


class Elements(TestCase):
    def setUp(self):
        super().setUp()
        self.tower = self.server.tower(BIQUADRATIC)
        self.a, self.b = self.tower.roots

    def test_operators(self):
        a, b = self.a, self.b
        results = [a + b, a - b, a * b, a / b, -a, +a, (a + b) ** 2, a**-3, a**0, (a + 1).inverse()]
        expected = "[b + a, -b + a, a*b, 1/3*a*b, -a, a, 2*a*b + 5, 1/4*a, 1, a - 1]"
        self.assertEqual(repr(results), expected)

    def test_numbers_on_either_side_agree_with_fractions(self):
        x = Fraction(-7, 5)
        element = self.tower(x)
        for apply in operator.add, operator.sub, operator.mul, operator.truediv:
            for y in -3, Fraction(-2, 9):
                with self.subTest(apply=apply, y=y):
                    self.assertEqual(str(apply(element, y)), str(apply(x, y)))
                    self.assertEqual(str(apply(y, element)), str(apply(y, x)))

    def test_inexact_operands_and_text_are_refused(self):
        for other in 0.5, 1j, "a", None:
            for apply in operator.add, operator.mul, operator.truediv, operator.pow:
                self.assertRaises(TypeError, apply, self.a, other)
                self.assertRaises(TypeError, apply, other, self.a)
        self.assertRaises(TypeError, pow, self.a, Fraction(1, 2))
        self.assertRaises(TypeError, self.tower, 0.5)

    def test_equality(self):
        a, b = self.a, self.b
        self.assertIs(a * a == 2, True)
        self.assertIs(Fraction(2, 3) == (a / b) ** 2, True)
        self.assertIs(a != b, True)
        self.assertIs(a == "a", False)
        self.assertEqual([bool(a), bool(a - a)], [True, False])
        self.assertRaises(TypeError, hash, a)
        self.assertIs(copy.deepcopy([a])[0], a)

    def test_equality_is_that_of_the_ring(self):
        a, b = self.server.tower(REDUCIBLE).roots
        self.assertTrue(b != 2 * a and (b - 2 * a) * (b + 2 * a) == 0)
        (e,) = self.server.tower("field GF(7); root e: e^2").roots
        self.assertTrue(e != 0 and e * e == 7)

    def test_towers_do_not_mix_unasked(self):
        other = self.server.tower(BIQUADRATIC)
        for apply in operator.add, operator.mul, operator.eq:
            self.assertRaisesRegex(ValueError, "another tower", apply, self.a, other.roots[0])
        self.assertEqual(other(self.a + 1), other("a + 1"))

    def test_frobenius_with_a_large_exponent(self):
        p = 2**127 - 1
        (i,) = self.server.tower(f"field GF({p}); root i: i^2 + 1").roots
        self.assertEqual(str((3 + i) ** p), f"{p - 1}*i + 3")

    def test_invariants(self):
        x = self.a + Fraction(1, 2)
        self.assertEqual(repr([x.trace(), x.norm()]), "[2, Fraction(49, 16)]")
        self.assertEqual(str(x.minpoly()), "T^2 - T - 7/4")
        self.assertEqual(x.minpoly("a").coefficients, (Fraction(-7, 4), -1, 1))
        charpoly = self.a.charpoly("X")
        self.assertEqual((str(charpoly), charpoly.degree), ("X^4 - 4*X^2 + 4", 4))
        self.assertEqual(charpoly.coefficients, (4, 0, -4, 0, 1))
        self.assertEqual(self.a.minpoly(), (-self.a).minpoly())
        self.assertNotEqual(self.a.minpoly(), self.b.minpoly())

    def test_long_integers_under_the_lowest_digit_limit(self):
        generator = random.Random(1)
        numbers = [10**599, 10**600, 10**641 - 1, -(10**5000), 2**1900, 2**1901, 7**30000]
        numbers += [-generator.getrandbits(bits) for bits in (1899, 2127, 3801, 50000)]
        self.addCleanup(sys.set_int_max_str_digits, sys.get_int_max_str_digits())
        sys.set_int_max_str_digits(0)
        texts = list(map(str, numbers))
        sys.set_int_max_str_digits(640)
        for number, text in zip(numbers, texts, strict=True):
            self.assertEqual(str(self.tower(number)), text)
            self.assertTrue((self.a + number).trace() == 4 * number)
            self.assertTrue(self.tower(Fraction(1, number)).trace() == Fraction(4, number))
        self.assertEqual(self.tower(-1) ** (10**5000 + 1), -1)
        self.assertEqual(sys.get_int_max_str_digits(), 640)

    def test_a_response_beyond_the_default_limit_of_grpc(self):
        tower = self.server.tower("field QQ; root a: a^5000 - 2")
        x = tower("10^1000 * (" + "+".join(f"a^{i}" for i in range(5000)) + ")")
        self.assertGreater(len(str(x)), 4 << 20)

    def test_threads_share_a_tower(self):
        with ThreadPoolExecutor(4) as pool:
            norms = list(pool.map(lambda n: ((self.a + n) * self.b).norm(), range(40)))
        self.assertEqual(norms, [9 * (n * n - 2) ** 2 for n in range(40)])
