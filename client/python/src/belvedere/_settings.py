"""Where the server is and how to be known to it, checked before anything is sent."""

import ipaddress
import os
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeAlias

import grpc

File: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Settings:
    address: str
    tls: bool
    ca_cert: File | None
    client_cert: File | None
    client_key: File | None
    token: str | None = field(repr=False)

    @property
    def encrypted(self) -> bool:
        return self.tls or self.ca_cert is not None or self.client_cert is not None

    def with_environment(self) -> "Settings":
        """Fills in what is missing from the variables that the command reads."""
        address = _variable("SERVER")
        if address is None:
            raise ValueError("give the server's address, or set BELVEDERE_SERVER")
        token = self.token
        if token is None:
            file = _variable("TOKEN_FILE")
            token = Path(file).read_text("utf-8-sig") if file else _variable("TOKEN")
            token = token and token.strip()
        tls = (_variable("TLS") or "0").lower() not in ("0", "false", "no", "off")
        return replace(
            self,
            address=address,
            tls=self.tls or tls,
            ca_cert=self.ca_cert or _variable("CA_CERT"),
            client_cert=self.client_cert or _variable("CLIENT_CERT"),
            client_key=self.client_key or _variable("CLIENT_KEY"),
            token=token,
        )

    def check(self, *, insecure: bool) -> None:
        host, _, port = self.address.rpartition(":")
        if not host or not re.fullmatch("[0-9]+", port):
            raise ValueError(f"a server is given as HOST:PORT, not as {self.address!r}")
        if (self.client_cert is None) != (self.client_key is None):
            raise ValueError("client_cert and client_key go together")
        if self.token is None:
            return
        if not re.fullmatch("[!-~]{1,4096}", self.token):
            raise ValueError("a token is 1 to 4,096 characters of printable ASCII, without spaces")
        if not (self.encrypted or insecure or _is_loopback(host)):
            raise ValueError(
                "the token would travel unencrypted: give tls or ca_cert, or allow it with insecure"
            )

    def credentials(self) -> grpc.ChannelCredentials:
        return grpc.ssl_channel_credentials(
            _read_pem(self.ca_cert, "CERTIFICATE"),
            _read_pem(self.client_key, "PRIVATE KEY"),
            _read_pem(self.client_cert, "CERTIFICATE"),
        )


def _variable(name: str) -> str | None:
    return os.environ.get(f"BELVEDERE_{name}") or None


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host == "localhost"


def _read_pem(file: File | None, label: str) -> bytes | None:
    """gRPC would take an empty file to mean the system's authorities, or no certificate."""
    if file is None:
        return None
    content = Path(file).read_bytes()
    if f"{label}-----".encode() not in content:
        raise ValueError(f"{os.fspath(file)} holds no {label.lower()} in PEM")
    return content
