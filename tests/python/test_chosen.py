"""Radicals, decimals and chosen roots."""

import belvedere
from support import TestCase


class Chosen(TestCase):
    def test_radicals_are_exact_or_decimal(self):
        self.assertIs(self.server.eval("sqrt(3 + 2*sqrt(2)) == 1 + sqrt(2)"), True)
        self.assertEqual(self.server.eval("sqrt(8)"), belvedere.Algebraic("2*sqrt(2)"))
        self.assertEqual(self.server.eval("sqrt(8), 1/3", digits=4), ("2.828", "0.3333"))
        f = self.server.eval("(1 + I)*X^2 - 3")
        self.assertEqual((f.degree, f.coefficients), (2, (-3, 0, belvedere.Algebraic("1 + I"))))

    def test_each_real_solution_is_a_case(self):
        tower = self.server.tower("field QQ; root a: a^4 - 2")
        cases = list(tower.run("return a^2", solutions="real", digits=3))
        self.assertEqual([case.values for case in cases], [("1.41",), ("1.41",)])
        self.assertEqual(
            cases[0].chosen_roots, (belvedere.ChosenRoot("a", "a^4 - 2", "-1.189", "-1.19"),)
        )

    def test_a_tower_of_a_case_keeps_its_choice(self):
        x = self.server.eval("root s: s^2 + 2 near -I; root a: a^2 - s; a + s")
        self.assertIn("root s: s^2 + 2 near 0 - 1.414*I", str(x.tower))
        self.assertEqual(x.tower.eval("a^2", digits=3), "-1.41*I")

    def test_a_deep_list_may_hold_commas(self):
        value = self.server.eval("v = real_roots(X^3 - X - 1); for i in range(40) { v = [v] }; v")
        for _ in range(41):
            (value,) = value
        self.assertEqual(value, belvedere.Algebraic("root_of(X^3 - X - 1, 1.325)"))
