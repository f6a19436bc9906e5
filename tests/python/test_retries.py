"""Outages, made by a relay on loopback in front of the real server."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc

from support import BIQUADRATIC, PATIENCE, REDUCIBLE, TestCase, sessions


class Relay(grpc.GenericRpcHandler):
    """Passes calls on. It cuts the next reply of a method in `faults` after so many messages."""

    def __init__(self, test):
        self.faults = {}
        self.code = grpc.StatusCode.UNAVAILABLE
        self.calls = []
        self.unknown = set()  # Methods that it lacks, as an older server would.
        self.deletions_may_pass = threading.Event()
        self.deletions_may_pass.set()
        options = [("grpc.enable_http_proxy", 0)]
        self._channel = grpc.insecure_channel(os.environ["BELVEDERE_SERVER"], options)
        server = grpc.server(ThreadPoolExecutor(4), [self])
        self.address = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
        server.start()
        test.addCleanup(self._channel.close)
        test.addCleanup(lambda: server.stop(None).wait(PATIENCE))

    def service(self, details):
        method = details.method.rpartition("/")[2]
        self.calls.append((method, dict(details.invocation_metadata).get("belvedere-session")))
        if method in self.unknown:
            return None

        def relay(request, context):
            if method.startswith("Delete"):
                self.deletions_may_pass.wait(PATIENCE)
            replies = list(self._channel.unary_stream(details.method)(request, timeout=PATIENCE))
            count = self.faults.pop(method, None)
            yield from replies[:count]
            if count is not None and self.code != grpc.StatusCode.OK:
                context.abort(self.code, "cut")

        return grpc.unary_stream_rpc_method_handler(relay)

    def count(self, method):
        return [name for name, _ in self.calls].count(method)


class Retries(TestCase):
    def setUp(self):
        self.relay = Relay(self)
        self.server = self.connect(self.relay.address)
        self.tower = self.server.tower(REDUCIBLE)

    def test_every_call_names_its_session(self):
        self.assertEqual(len(list(self.tower.run("input x", {"x": self.tower(2) * 3}))), 1)
        self.server.close()
        (header,) = {header for _, header in self.relay.calls}
        self.assertRegex(header, "^sessions/[0-9a-f]+$")

    def test_a_repeated_creation_makes_one_session(self):
        before = sessions(self.server)
        self.relay.faults["CreateSession"] = 0
        tower = self.server.tower(BIQUADRATIC)
        self.assertEqual((self.relay.count("CreateSession"), tower.degree), (3, 4))
        self.assertEqual(len(sessions(self.server) - before), 1)

    def test_arithmetic_is_repeated(self):
        x = self.tower("a + 1")
        self.relay.faults["Multiply"] = 0
        self.assertEqual((str(x * x), self.relay.count("Multiply")), ("2*a + 3", 2))

    def changes(self):
        """Saves and deletes, and loses the first reply to each."""
        self.relay.faults.update(Convert=0, DeleteValue=0, DeleteSession=0)
        a, _ = self.tower.roots
        return lambda: a.save("x"), lambda: self.tower.forget("x"), self.tower.delete

    def test_saving_and_deleting_are_repeated_and_take_effect_once(self):
        for change in self.changes():
            change()
        counts = [self.relay.count(name) for name in ("Convert", "DeleteValue", "DeleteSession")]
        self.assertEqual(counts, [2, 2, 2])

    def test_but_not_on_a_server_that_ignores_request_ids(self):
        self.relay.unknown.add("GetRetryWindow")
        for change in self.changes():
            with self.refused("UNAVAILABLE"):
                change()

    def test_other_failures_are_not_repeated(self):
        self.relay.faults["Factor"], self.relay.code = 0, grpc.StatusCode.INTERNAL
        with self.refused("INTERNAL"):
            self.tower.factor()

    def test_nor_a_first_call_nor_one_with_no_time_for_it(self):
        self.relay.faults["CreateSession"] = 0
        with self.refused("UNAVAILABLE"):
            self.connect(self.relay.address).tower(BIQUADRATIC)
        tower = self.connect(self.relay.address, retry_seconds=0).tower(BIQUADRATIC)
        self.relay.faults["Factor"] = 0
        with self.refused("UNAVAILABLE"):
            tower.factor()

    def test_a_run_is_repeated_only_until_its_first_case(self):
        self.relay.faults["Evaluate"] = 0
        self.assertEqual(len(list(self.tower.run("return b == 2a"))), 2)
        self.relay.faults["Evaluate"] = -1
        with self.refused("UNAVAILABLE"):
            list(self.tower.run("return b == 2a"))
        self.assertEqual(self.relay.count("Evaluate"), 3)

    def test_a_run_without_its_last_message_fails(self):
        self.relay.faults["Evaluate"], self.relay.code = -1, grpc.StatusCode.OK
        with self.refused("INTERNAL"):
            list(self.tower.run("return b == 2a"))

    def test_dropping_elements_neither_waits_nor_fails(self):
        elements = [self.tower(n) for n in range(3)]
        self.relay.deletions_may_pass.clear()
        self.relay.faults["DeleteValue"] = 0
        elements.clear()
        self.assertLess(self.relay.count("DeleteValue"), 3)
        self.relay.deletions_may_pass.set()
        self.eventually(lambda: self.relay.count("DeleteValue"), 3)
