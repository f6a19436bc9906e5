"""What exceptions carry."""

import pickle
from fractions import Fraction

import belvedere
from support import BIQUADRATIC, REDUCIBLE, TestCase


class Errors(TestCase):
    def test_the_factor_defines_a_tower_where_the_divisor_vanishes(self):
        tower = self.server.tower(REDUCIBLE)
        x = tower("b - 2a")
        with self.refused("ZERO_DIVISOR", belvedere.ZeroDivisorError) as caught:
            x.inverse()
        error = caught.exception
        self.assertEqual((error.factor, error.factor_abridged), (("a^2 - 2", "b - 2*a"), False))
        self.assertIsNone(error.position)
        self.assertEqual(self.server.tower(error.factor, roots=tower.root_names)(x), 0)
        copy = pickle.loads(pickle.dumps(error))
        self.assertEqual((type(copy), vars(copy)), (type(error), vars(error)))

    def test_a_long_factor_is_marked(self):
        (a,) = self.server.tower("field QQ; root a: (a - 7^4000)*(a - 1)").roots
        with self.refused("ZERO_DIVISOR") as caught:
            1 / (a - 7**4000)
        self.assertTrue(caught.exception.factor_abridged)

    def test_division_by_zero(self):
        tower = self.server.tower("field GF(7)")
        for divide in lambda: tower(1) / 7, lambda: tower(Fraction(1, 7)), lambda: tower(0) ** -1:
            with self.refused("DIVISION_BY_ZERO", ZeroDivisionError) as caught:
                divide()
            self.assertEqual(caught.exception.factor, ())

    def test_a_position_in_the_callers_text(self):
        with self.refused("UNKNOWN_NAME") as caught:
            self.server.tower("field QQ\nroot a: a^2 - c")
        self.assertEqual(caught.exception.position, belvedere.Position(2, 15, "root a: a^2 - c"))
        self.assertRegex(str(caught.exception), "^2:15: ")

    def test_a_limit_is_named(self):
        with self.refused("LIMIT") as caught:
            self.server.tower("field QQ; root a: a^(2^30) - 2")
        self.assertEqual(caught.exception.limit, "max_degree")

    def test_text_is_the_servers_language_and_not_python(self):
        tower = self.server.tower(BIQUADRATIC)
        self.assertEqual(str(tower("2a^2 b")), "4*b")
        with self.refused("SYNTAX"):
            tower("'a'.upper()")
