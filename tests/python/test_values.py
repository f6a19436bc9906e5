"""What the server holds for Python's objects, and for how long."""

import gc
from unittest import mock

import belvedere
from support import BIQUADRATIC, REDUCIBLE, Server, TestCase, call, sessions, values


class Values(TestCase):
    def named(self, text=BIQUADRATIC):
        tower = self.server.tower(text, name="values")
        self.addCleanup(tower.delete)
        return tower

    def test_a_chain_of_products_transfers_no_coefficients(self):
        x = self.server.tower("field GF(2^61 - 1); root a: a^500 - a - 1")("(a + 2)^9999")
        transport, sizes = self.server._link.transport, []
        start = transport.start

        def measure(method, session, request, timeout):
            response = start(method, session, request, timeout)
            sizes.append(request.ByteSize() + response.ByteSize())
            return response

        with mock.patch.object(transport, "start", measure):
            y = x * x * x * x + x
        self.assertGreaterEqual(len(sizes), 4)
        self.assertLess(max(sizes), 400)
        self.assertEqual(y, x**4 + x)

    def test_values_go_with_their_elements_without_the_cycle_collector(self):
        gc.disable()
        self.addCleanup(gc.enable)
        tower = self.named()
        x = tower("a + b")
        for _ in range(50):
            x = x * x / x
        self.assertRaises(ZeroDivisionError, lambda: (x + 1) / 0)
        self.eventually(lambda: len(values(self.server, tower)), 1)
        self.assertEqual(str(x), "b + a")
        x = None
        self.eventually(lambda: values(self.server, tower), [])

    def test_a_session_goes_with_the_last_element_of_its_tower(self):
        before = sessions(self.server)
        x = self.server.tower(BIQUADRATIC)("a")
        gc.collect()
        self.assertEqual(x * x, 2)
        self.assertEqual(len(sessions(self.server) - before), 1)
        del x
        self.eventually(lambda: sessions(self.server) - before, set())

    def test_a_case_has_no_session_until_it_computes(self):
        before = sessions(self.server)
        cases = list(self.server.run(REDUCIBLE + "; return b == 2a, b"))
        self.assertEqual({str(case.values[1]) for case in cases}, {"2*a", "-2*a"})
        self.assertEqual(sessions(self.server) - before, set())
        self.assertEqual(cases[0].values[1] ** 2, 8)
        self.assertEqual(len(sessions(self.server) - before), 1)

    def test_closing_leaves_only_what_has_a_name(self):
        tower = self.named()
        before = sessions(self.server)
        with self.connect() as other:
            held = [other.tower(BIQUADRATIC)("a"), other.open("values")("b")]
            held[1].save("kept")
        self.assertEqual(sessions(self.server) - before, set())
        self.assertEqual(values(self.server, tower), ["sessions/values/values/kept"])
        self.assertRaisesRegex(ValueError, "closed", held[0].inverse)
        self.assertIn("closed", repr(held[0]))

    def test_so_does_dropping_a_connection(self):
        before = sessions(self.server)
        self.assertEqual(belvedere.Connection().tower(BIQUADRATIC)("a") ** 2, 2)
        self.eventually(lambda: sessions(self.server) - before, set())

    def test_so_does_the_end_of_the_interpreter(self):
        before = sessions(self.server)
        script = f"import belvedere; x = belvedere.Connection().tower({BIQUADRATIC!r})(3); print(x)"
        self.assertEqual(self.python(script), "3")
        self.assertEqual(sessions(self.server) - before, set())

    def test_save_load_and_forget(self):
        tower = self.named()
        tower("a").save("x")
        first = tower.load("x")
        tower("b").save("x")
        self.assertEqual(repr([first, tower.load("x"), tower("x + 1")]), "[a, b, b + 1]")
        tower.forget("x")
        with self.refused("VALUE_NOT_FOUND") as caught:
            tower.load("x")
        self.assertNotIsInstance(caught.exception, belvedere.ValueLostError)
        with self.refused("INVALID_ARGUMENT"):
            first.save("a")

    def test_every_use_of_a_dropped_value_says_so(self):
        tower = self.named()
        x, (a, _) = tower("a + 1"), tower.roots
        (name,) = values(self.server, tower)
        call(self.server, "DeleteValue", name=name)
        uses = [x.__str__, x.norm, x.inverse, lambda: a * x, lambda: a == x, lambda: x.save("y")]
        for use in [*uses, lambda: list(tower.run("input x", {"x": x}))]:
            with self.refused("VALUE_NOT_FOUND", belvedere.ValueLostError):
                use()
        self.assertIn("dropped", repr(x))

    def test_a_restart_loses_only_scratch(self):
        server = Server(self)
        tower = self.connect(server.address).tower(BIQUADRATIC)
        x = tower("a + b")
        x.save("x")
        server.kill()
        server.start()
        self.assertRaises(belvedere.ValueLostError, str, x)
        self.assertEqual(str(tower.load("x") * tower.roots[0]), "a*b + 2")
