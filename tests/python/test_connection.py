"""Settings, TLS and tokens."""

import os
import subprocess
from pathlib import Path
from unittest import mock

import belvedere
from support import BIQUADRATIC, Server, TestCase

TOKEN = "0123456789abcdef" * 3


class Connection(TestCase):
    def certificate(self, name):
        """Self-signed, with its key."""
        folder = Path(self.folder())
        command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
        command += f" -subj /CN={name} -addext subjectAltName=IP:127.0.0.1 -out cert -keyout key"
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
        return folder / "cert", folder / "key"

    def file(self, text):
        path = Path(self.folder(), "file")
        path.write_text(text)
        return path

    def assert_works(self, connection):
        (case,) = connection.tower(BIQUADRATIC).run("return a^2")
        self.assertEqual(case.values[0], 2)

    def test_tls_with_a_token(self):
        cert, key = self.certificate("server")
        tokens = self.file(f"ada {TOKEN}\n")
        address = Server(self, "--tls-cert", cert, "--tls-key", key, "--tokens", tokens).address
        self.assert_works(self.connect(address, ca_cert=cert, token=TOKEN))
        for token in None, TOKEN[::-1]:
            with self.refused("UNAUTHENTICATED"):
                self.connect(address, ca_cert=cert, token=token).tower(BIQUADRATIC)
        for options in {}, {"tls": True}, {"ca_cert": self.certificate("other")[0]}:
            with self.refused("UNAVAILABLE"):
                self.connect(address, token=TOKEN, **options).open("any")

        variables = {"BELVEDERE_SERVER": address, "BELVEDERE_CA_CERT": str(cert)}
        with mock.patch.dict(os.environ, variables, BELVEDERE_TOKEN=TOKEN):
            self.assert_works(self.connect())
            with self.refused("UNAUTHENTICATED"):
                self.connect(address, ca_cert=cert).open("any")
        file = str(self.file(TOKEN + "\n"))
        with mock.patch.dict(os.environ, variables, BELVEDERE_TOKEN_FILE=file):
            self.assert_works(self.connect())

    def test_mutual_tls(self):
        (cert, key), (mine, my_key) = self.certificate("server"), self.certificate("ada")
        server = Server(self, "--tls-cert", cert, "--tls-key", key, "--tls-client-ca", mine)
        self.assert_works(
            self.connect(server.address, ca_cert=cert, client_cert=mine, client_key=my_key)
        )
        with self.refused("UNAVAILABLE"):
            self.connect(server.address, ca_cert=cert).open("any")

    def test_a_token_stays_on_loopback_unless_encrypted_or_allowed(self):
        address = os.environ["BELVEDERE_SERVER"]
        self.assert_works(self.connect(address, token=TOKEN))
        with mock.patch("belvedere._settings._is_loopback", return_value=False):
            self.assertRaisesRegex(ValueError, "unencrypted", self.connect, address, token=TOKEN)
            self.assert_works(self.connect(address, token=TOKEN, insecure=True))
        hosts = ["localhost", "127.0.0.2", "[::1]", "127.0.0.1.invalid", "localhost.invalid", ""]
        self.assertEqual(list(filter(belvedere._settings._is_loopback, hosts)), hosts[:3])

    def test_wrong_settings(self):
        for options in (
            {"address": "127.0.0.1"},
            {"address": ""},
            {"token": ""},
            {"token": "two words"},
            {"timeout": 0},
            {"timeout": float("nan")},
            {"retry_seconds": -1},
            {"client_key": "key"},
            {"ca_cert": self.file("")},
        ):
            with self.subTest(options):
                self.assertRaises(ValueError, self.connect, **options)
        with mock.patch.dict(os.environ, BELVEDERE_SERVER=""):
            self.assertRaisesRegex(ValueError, "BELVEDERE_SERVER", belvedere.Connection)

    def test_an_endless_timeout(self):
        self.assert_works(self.connect(timeout=float("inf")))

    def test_http_proxy_is_ignored(self):
        # A Belvedere server is no proxy, so a call through it would fail.
        proxy = f"http://{os.environ['BELVEDERE_SERVER']}"
        script = "import belvedere; print(belvedere.Connection().tower('field QQ').degree)"
        self.assertEqual(self.python(script, http_proxy=proxy, no_proxy="", no_grpc_proxy=""), "1")
