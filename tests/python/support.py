"""What the tests share. run.sh puts belvedere-server on the PATH, and sets BELVEDERE_SERVER."""

import contextlib
import os
import select
import subprocess
import sys
import tempfile
import time
import unittest

import belvedere
from belvedere._transport import Retry

PATIENCE = 60
BIQUADRATIC = "field QQ; root a: a^2 - 2; root b: b^2 - 3"
REDUCIBLE = "field QQ; root a: a^2 - 2; root b: b^2 - 8"


class Server:
    """A server of one test's own, on loopback. It comes back with the same port and store."""

    def __init__(self, test, *flags):
        self._flags = ["--data-dir", test.folder(), "--quiet", *map(str, flags)]
        self.address = "127.0.0.1:0"
        test.addCleanup(self.kill)
        self.start()

    def start(self):
        self._process = subprocess.Popen(
            ["belvedere-server", "--listen", self.address, *self._flags],
            stdout=subprocess.PIPE,
            text=True,
        )
        assert select.select([self._process.stdout], [], [], PATIENCE)[0]
        self.address = self._process.stdout.readline().split()[-1]

    def signal(self, number):
        self._process.send_signal(number)

    def kill(self):
        self._process.kill()
        self._process.wait()
        self._process.stdout.close()


class TestCase(unittest.TestCase):
    def setUp(self):
        self.server = self.connect()

    def connect(self, address=None, **options):
        connection = belvedere.Connection(address, **{"timeout": PATIENCE, **options})
        self.addCleanup(connection.close)
        return connection

    def folder(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return folder.name

    @contextlib.contextmanager
    def refused(self, reason, kind=belvedere.Error):
        with self.assertRaises(kind) as caught:
            yield caught
        self.assertEqual(caught.exception.reason, reason, caught.exception)

    def eventually(self, observe, expected):
        deadline = time.monotonic() + PATIENCE
        while observe() != expected and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertEqual(observe(), expected)

    def python(self, script, **variables):
        """What a script prints in an interpreter of its own. It must end without a complaint."""
        done = subprocess.run(
            [sys.executable, "-c", script],
            env={**os.environ, **variables},
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout.strip()


def call(connection, method, **fields):
    """A call that the package has no public way to make."""
    return connection._link.transport.call(method, "", fields, retry=Retry.NEVER)


def sessions(connection):
    return {session.name for session in call(connection, "ListSessions", page_size=1000).sessions}


def values(connection, tower):
    found = call(connection, "ListValues", parent=f"sessions/{tower.name}", page_size=1000)
    return [value.name for value in found.values]
