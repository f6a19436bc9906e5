"""Calls to the service: headers, deadlines and retries."""

import random
import re
import secrets
import threading
import time
from collections.abc import Generator
from enum import Enum, auto
from typing import Any

import grpc

from ._errors import Error, from_call
from ._settings import Settings
from ._wire import Message, message, message_class

_OPTIONS = (
    ("grpc.enable_http_proxy", 0),
    ("grpc.use_local_subchannel_pool", 1),
    # Left alone, gRPC waits up to two minutes before it tries a server again.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.enable_retries", 0),
    ("grpc.max_receive_message_length", -1),
)
_LONGEST_TIMEOUT = 1e9  # gRPC takes a deadline that overflows for one that has passed.
_JITTER = random.SystemRandom()  # The module's own generator may have been seeded by the program.
# The calls that answer with a stream, and the event that ends each if it succeeds.
_LAST_EVENTS = {
    "Evaluate": "statistics",
    "FactorPolynomial": "result",
    "FindRoots": "result",
    "FindSplittingField": "result",
    "StreamFactor": "result",
}


class Retry(Enum):
    """Whether a call is repeated after an outage."""

    NEVER = auto()
    FREELY = auto()
    # It changes something. It gets a request id, and is repeated within the server's retry window.
    WITH_ID = auto()


class Transport:
    """One channel, for any number of threads."""

    def __init__(self, settings: Settings, timeout: float | None, retry_seconds: float) -> None:
        if settings.encrypted:
            self._channel = grpc.secure_channel(settings.address, settings.credentials(), _OPTIONS)
        else:
            self._channel = grpc.insecure_channel(settings.address, _OPTIONS)
        self._token = settings.token
        self._methods: dict[str, Any] = {}
        self.timeout = timeout and min(timeout, _LONGEST_TIMEOUT)
        self.retry_seconds = retry_seconds
        self.reached = False  # A server that has never answered is not waited for.

    def call(
        self,
        method: str,
        session: str,
        fields: dict[str, object],
        *,
        retry: Retry = Retry.FREELY,
        timeout: float | None = None,
    ) -> Message:
        request = message(f"{method}Request", **fields)
        if retry is Retry.WITH_ID:
            request.request_id = secrets.token_hex(12)
        attempts = Attempts(self, timeout or self.timeout)
        while True:
            try:
                if retry is Retry.WITH_ID and attempts.failed:
                    attempts.check_window(self._retry_window(session, attempts.time_left()))
                response = self.start(method, session, request, attempts.time_left())
            except grpc.RpcError as failure:
                attempts.pause_or_raise(failure, repeatable=retry is not Retry.NEVER)
            else:
                self.reached = True
                return response

    def _retry_window(self, session: str, timeout: float | None) -> float:
        """In seconds. A server of the first release has none, since it ignores request ids."""
        try:
            answer = self.start(
                "GetRetryWindow", session, message("GetRetryWindowRequest"), timeout
            )
        except grpc.RpcError as failure:
            if failure.code() in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED):
                raise
            return 0.0
        return float(answer.window.seconds + answer.window.nanos / 10**9)

    def start(self, method: str, session: str, request: Message, timeout: float | None) -> Any:
        """One attempt. Gives the response, or the stream of them."""
        if method not in self._methods:
            streams = method in _LAST_EVENTS
            bind = self._channel.unary_stream if streams else self._channel.unary_unary
            self._methods[method] = bind(
                f"/belvedere.v1.BelvedereService/{method}",
                request_serializer=type(request).SerializeToString,
                response_deserializer=message_class(f"{method}Response").FromString,
            )
        headers = []
        # No session has a name that does not fit, so the server refuses the call without it.
        if re.fullmatch("[!-~]{1,128}", session):
            headers.append(("belvedere-session", session))
        if self._token is not None:
            headers.append(("authorization", f"Bearer {self._token}"))
        return self._methods[method](request, timeout=timeout, metadata=headers)

    def close(self) -> None:
        """Cancels the calls in progress."""
        self._channel.close()


class Attempts:
    """The time that the attempts at one call have between them."""

    def __init__(self, transport: Transport, timeout: float | None) -> None:
        self._transport = transport
        self._start = time.monotonic()
        self._deadline = None if timeout is None else self._start + timeout
        self._first_failure: float | None = None
        self._last_cause = ("", "")  # The reason and the message.
        self._pause = 0.02

    @property
    def failed(self) -> bool:
        return self._first_failure is not None

    def check_window(self, seconds: float) -> None:
        """Raises the last failure again, unless the first attempt was less than so long ago."""
        if time.monotonic() - self._start >= seconds:
            raise Error(*self._last_cause)

    def time_left(self) -> float | None:
        return None if self._deadline is None else max(0.0, self._deadline - time.monotonic())

    def pause_or_raise(self, failure: grpc.RpcError, *, repeatable: bool) -> None:
        error = from_call(failure)
        if error.reason not in ("UNAVAILABLE", "DEADLINE_EXCEEDED"):
            self._transport.reached = True
        if self._first_failure is None:
            self._first_failure = time.monotonic()
        if not (
            repeatable
            and self._transport.reached
            and failure.code() == grpc.StatusCode.UNAVAILABLE
            and time.monotonic() - self._first_failure < self._transport.retry_seconds
        ):
            # gRPC's exception is in a cycle with these frames, which would keep the caller's
            # elements on the server until the next full collection.
            failure.__traceback__ = None
            try:
                raise error from None
            finally:
                del error
        self._last_cause = (error.reason, error.message)
        time.sleep(_JITTER.uniform(self._pause / 2, self._pause))
        self._pause = min(2 * self._pause, 0.5)


class Stream:
    """One call that answers with a stream, which any thread may cancel."""

    def __init__(self, transport: Transport, method: str, session: str, request: Message) -> None:
        self._transport = transport
        self._method = method
        self._session = session
        self._request = request
        self._cancelled = threading.Event()
        self._stream: Any = None

    def events(self) -> Generator[Message, None, None]:
        """The call is repeated after an outage, unless it has given a case or its result."""
        attempts = Attempts(self._transport, self._transport.timeout)
        repeatable = True
        while not self._cancelled.is_set():
            complete = False
            self._stream = self._transport.start(
                self._method, self._session, self._request, attempts.time_left()
            )
            try:
                if self._cancelled.is_set():
                    return
                for event in self._stream:
                    self._transport.reached = True
                    complete = event.HasField(_LAST_EVENTS[self._method])
                    if self._cancelled.is_set():
                        return
                    if event.WhichOneof("event") in ("finished_case", "result"):
                        repeatable = False
                    yield event
            except grpc.RpcError as failure:
                if not self._cancelled.is_set():
                    attempts.pause_or_raise(failure, repeatable=repeatable)
            else:
                if complete:
                    return
                raise Error("INTERNAL", "the stream of results ended early")
            finally:
                self._stream.cancel()

    def cancel(self) -> None:
        self._cancelled.set()
        if self._stream is not None:
            self._stream.cancel()
