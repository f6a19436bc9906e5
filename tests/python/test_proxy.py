"""The real HAProxy, with the settings that are shipped, in front of one server."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import threading
import time
import urllib.request
from pathlib import Path

import grpc

from support import BIQUADRATIC, PATIENCE, Server, TestCase


def accepts(host, port):
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0


class Proxy(TestCase):
    def setUp(self):
        # An address of its own, so that the ports can be fixed.
        host = "127." + ".".join(str(1 + secrets.randbelow(250)) for _ in range(3))
        self.address, self.metrics = f"{host}:25000", f"{host}:25001"
        self.replica = Server(self, "--metrics", self.metrics, "--max-steps", 10**12)
        # The only changes make the waits for an idle connection and for a health check short.
        shipped = Path(__file__).with_name("haproxy.cfg").read_text()
        for timeout in "timeout http-request 10s", "timeout check 3s":
            self.assertIn(timeout, shipped)
            shipped = shipped.replace(timeout, timeout.rsplit(" ", 1)[0] + " 1s")
        settings = Path(self.folder(), "haproxy.cfg")
        settings.write_text(shipped)
        self.log = Path(self.folder(), "haproxy.log")
        variables = {f"BELVEDERE_REPLICA_{i}": self.replica.address for i in (1, 2, 3)}
        with self.log.open("w") as log:
            self.start(
                [shutil.which("haproxy") or "/usr/sbin/haproxy", "-db", "-f", settings],
                env={**variables, "BELVEDERE_PROXY_LISTEN": self.address},
                stderr=log,
            )
        self.eventually(lambda: accepts(host, 25000), True)

    def start(self, words, **options):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen(words, **{**quiet, **options})
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def is_computing(self):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://{self.metrics}/metrics", timeout=PATIENCE) as page:
            return b"\nbelvedere_calls_running 0\n" not in page.read()

    def test_an_idle_connection_is_kept(self):
        server = self.connect(self.address, retry_seconds=0)
        a, _ = server.tower(BIQUADRATIC).roots
        states = []
        channel = server._link.transport._channel
        channel.subscribe(states.append)
        time.sleep(2.5)
        a.save("x")
        channel.unsubscribe(states.append)
        self.assertEqual(states, [grpc.ChannelConnectivity.READY])

    def test_calls_go_on_when_every_replica_is_too_slow_for_its_checks(self):
        server = self.connect(self.address, retry_seconds=0)
        self.replica.signal(signal.SIGSTOP)
        self.eventually(lambda: "no server available" in self.log.read_text(), True)
        threading.Timer(0.5, self.replica.signal, [signal.SIGCONT]).start()
        self.assertEqual(server.tower(BIQUADRATIC).degree, 4)

    def test_its_own_refusal_is_a_status_of_grpc(self):
        self.replica.kill()
        with self.refused("UNAVAILABLE") as caught:
            self.connect(self.address, retry_seconds=0).tower(BIQUADRATIC)
        self.assertIn("no replica is available", caught.exception.message)

    def test_a_call_ends_when_its_client_is_killed(self):
        program = Path(self.folder(), "endless.tower")
        # The first sends nothing at all. The second sends a case, and is then silent.
        for start in "field QQ", "field QQ; root a: a^3 - a; if a != 0 { return 1 }":
            program.write_text(f"{start}; while true {{ }}")
            client = self.start(
                ["belvedere", "run", program], env={**os.environ, "BELVEDERE_SERVER": self.address}
            )
            self.eventually(self.is_computing, True)
            client.kill()
            self.eventually(self.is_computing, False)
