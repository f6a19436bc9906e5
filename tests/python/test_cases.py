"""Programs, and the iterator of their cases."""

import threading
from fractions import Fraction

import belvedere
from support import BIQUADRATIC, PATIENCE, REDUCIBLE, Server, TestCase

# The first pass keeps the larger branch, and ends. The second does not.
ENDLESS = "field QQ; root a: a^3 - a; if a != 0 { return 1 }; while true { }"


class Cases(TestCase):
    def test_cases_have_their_own_towers(self):
        tower = self.server.tower(REDUCIBLE)
        cases = {str(case.tower.levels[1]): case for case in tower.run("return 1/(b - 2a)")}
        good, bad = cases["b + 2*a"], cases["b - 2*a"]
        self.assertIsNone(good.undefined)
        self.assertEqual(good.values[0] * good.tower("b - 2a"), 1)
        self.assertEqual((bad.values, bad.undefined.reason), ((), "DIVISION_BY_ZERO"))
        self.assertEqual(bad.undefined.position.column, 9)

    def test_eval_gives_the_values_of_the_only_case(self):
        self.assertEqual(str(self.server.eval("1/3 + x", {"x": Fraction(1, 6)})), "1/2")
        self.assertEqual(self.server.eval("1/3 + 1/6, 1 < 2"), (Fraction(1, 2), True))
        self.assertEqual(str(self.server.eval("(X + g)^2", field="GF(4, g)")), "X^2 + g + 1")
        tower = self.server.tower(BIQUADRATIC)
        tower("a + b").save("s")
        self.assertEqual(str(tower.eval("s*x", {"x": tower("b - a")})), "1")

    def test_eval_raises_where_there_is_no_one_answer(self):
        with self.assertRaises(ZeroDivisionError) as caught:
            self.server.eval("2 + 1/0")
        self.assertEqual(caught.exception.position.column, 6)
        with self.assertRaisesRegex(belvedere.Error, "no solution"):
            self.server.eval("root a: 1; a")
        split = "root a: a^2 - 1; a == 1"
        with self.assertRaisesRegex(belvedere.Error, "several cases"):
            self.server.eval(split)
        cases = self.server.run(split, shorthand=True)
        self.assertEqual(sorted(case.values for case in cases), [(False,), (True,)])

    def test_each_kind_of_value(self):
        program = "var X; return true, 3, -1/2, [a, []], (1 - a)*X^2 - X - a*b, 0*X, 0*X + a"
        (case,) = self.server.tower(BIQUADRATIC).run(program)
        self.assertEqual(repr(case.values[:4]), "(True, 3, Fraction(-1, 2), [a, []])")
        self.assertIsInstance(case.values[3][0], belvedere.Element)
        self.assertEqual([f.degree for f in case.values[4:]], [2, -1, 0])
        coefficients = [f.coefficients for f in case.values[4:]]
        self.assertEqual(repr(coefficients), "[(-a*b, -1, -a + 1), (), (a,)]")

    def test_polynomials_from_builtins_need_no_var(self) -> None:
        program = (
            "return minpoly(a + b), charpoly([[a, 1], [0, b]]), norm(a + b, a), kernel([[1, a]])"
        )
        (case,) = self.server.tower(BIQUADRATIC).run(program)
        self.assertEqual(repr(case.values[0].coefficients), "(1, 0, -10, 0, 1)")
        self.assertEqual(repr(case.values[1].coefficients), "(a*b, -b - a, 1)")
        self.assertEqual(repr(case.values[2:]), "(-1, [[-a, 1]])")

    def test_progress_in_passes(self) -> None:
        reports: list[belvedere.Progress] = []
        list(self.server.run("field GF(5); return 1", on_progress=reports.append))
        self.assertEqual(reports, [belvedere.Progress(passes=1)])

    def test_progress_in_primes_may_end_the_run(self) -> None:
        def stop(so_far: belvedere.Progress) -> None:
            if so_far.primes is not None and so_far.primes.most != 0:
                raise InterruptedError(so_far)

        program = "while true { f = charpoly([[a, 2^999, 1], [b, 3^999, a], [1, 2, 5^999]]) }"
        with self.assertRaises(InterruptedError) as raised:
            next(self.server.tower(BIQUADRATIC).run(program, on_progress=stop))
        (so_far,) = raised.exception.args
        self.assertEqual(so_far.passes, 0)
        self.assertTrue(0 < so_far.primes.done <= so_far.primes.most)

    def test_a_deep_list(self):
        program = (
            "var X; v = [a + 1, -1/2, false, [], a*X]; for i in range(50) { v = [v] }; return v"
        )
        (case,) = self.server.tower(BIQUADRATIC).run(program)
        (value,) = case.values
        for _ in range(50):
            (value,) = value
        self.assertEqual(value[:4], [case.tower("a + 1"), Fraction(-1, 2), False, []])
        self.assertEqual(value[4].degree, 1)

    def test_inputs(self):
        tower = self.server.tower(BIQUADRATIC)
        inputs = {"w": tower("a") * 2, "x": "b + w", "y": Fraction(1, 3), "z": tower.roots[1]}
        cases = tower.run("input w, x, y, z; return x + y + z", inputs)
        del inputs, tower
        self.assertEqual([str(case.values[0]) for case in cases], ["2*b + 2*a + 1/3"])

    def test_an_input_of_another_tower(self):
        x = self.server.tower(REDUCIBLE)("a + 1")
        self.assertRaises(ValueError, self.server.tower(BIQUADRATIC).run, "input x", {"x": x})
        (case,) = self.server.run("field QQ; root a: a - 5; input x; return x", {"x": x})
        self.assertEqual(str(case.values[0]), "6")

    def test_combine(self):
        (case,) = self.server.tower(REDUCIBLE).run(
            "if b == 2a { return 1 }; return 0", combine=True
        )
        self.assertEqual((case.tower.degree, str(case.values[0])), (4, "1/8*a*b + 1/2"))

    def test_a_failure_follows_the_cases_before_it(self):
        cases = self.server.run(ENDLESS.replace("while true { }", "return [][0]"))
        self.assertEqual(next(cases).values, (1,))
        with self.refused("INDEX"):
            next(cases)
        self.assertEqual(list(cases), [])

    def test_closing_before_the_first_case(self):
        cases = self.server.run(ENDLESS)
        cases.close()
        self.assertEqual(list(cases), [])


class Cancellation(TestCase):
    """The server has one worker, which only a cancellation frees."""

    def setUp(self):
        self.process = Server(self, "--workers", 1, "--max-steps", 10**15)
        self.server = self.connect(self.process.address, timeout=None)

    def assert_worker_is_free(self):
        self.assertEqual(self.connect(self.process.address).tower(BIQUADRATIC)("a") ** 2, 2)

    def test_leaving_the_block(self):
        with self.server.run(ENDLESS) as cases:
            self.assertEqual(next(cases).values, (1,))
        self.assert_worker_is_free()
        self.assertEqual(list(cases), [])

    def test_breaking_out_of_a_loop(self):
        for case in self.server.run(ENDLESS):
            self.assertEqual(case.values, (1,))
            break
        self.assert_worker_is_free()

    def test_closing_from_another_thread(self):
        cases, rest = self.server.run(ENDLESS), []
        next(cases)
        reader = threading.Thread(target=lambda: rest.append(list(cases)), daemon=True)
        reader.start()
        cases.close()
        reader.join(PATIENCE)
        self.assertEqual(rest, [[]])
        self.assert_worker_is_free()

    def test_a_timeout(self):
        with self.refused("DEADLINE_EXCEEDED"):
            list(self.connect(self.process.address, timeout=0.1).run(ENDLESS))
        self.assert_worker_is_free()

    def test_the_end_of_the_interpreter(self):
        script = (
            f"import belvedere; c = belvedere.Connection().run({ENDLESS!r}); print(next(c).values)"
        )
        self.assertEqual(self.python(script, BELVEDERE_SERVER=self.process.address), "(1,)")
        self.assert_worker_is_free()
