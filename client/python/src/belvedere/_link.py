"""A connection's hold on the server: it deletes there what Python no longer refers to."""

import atexit
import contextlib
import queue
import threading
import time
import weakref

from ._errors import Error
from ._transport import Retry, Transport

_CLEANUP_SECONDS = 5.0


class _Reaper:
    """Deletes sessions and values on a thread of its own, and in the end closes the transport.

    A deletion that fails is given up: an idle session ends by itself, and scratch can be evicted.
    """

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._held: set[str] = set()
        # Its put() never blocks, and is safe wherever the collector may interrupt a thread.
        self._released: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self.deadline: float | None = None
        self._thread = threading.Thread(target=self._run, name="belvedere-reaper", daemon=True)
        self._thread.start()
        atexit.register(self.finish)

    def hold(self, name: str) -> None:
        self._held.add(name)

    def release(self, name: str) -> None:
        if self.deadline is None:
            self._released.put(name)

    def stop(self) -> None:
        if self.deadline is None:
            self.deadline = time.monotonic() + _CLEANUP_SECONDS
            self._released.put(None)

    def finish(self) -> None:
        """A forked child has no such thread, and so deletes nothing of its parent's."""
        self.stop()
        self._thread.join(2 * _CLEANUP_SECONDS)

    def _run(self) -> None:
        while (name := self._released.get()) is not None and self.deadline is None:
            self._delete(name, _CLEANUP_SECONDS)
            self._held.discard(name)
        assert self.deadline is not None
        held = self._held.copy()
        # Sessions come first, and take their values with them.
        for name in sorted(held, key=lambda name: "/values/" in name):
            session = name.partition("/values/")[0]
            left = self.deadline - time.monotonic()
            if left > 0 and (name == session or session not in held):
                self._delete(name, left)
        self._transport.close()
        atexit.unregister(self.finish)

    def _delete(self, name: str, timeout: float) -> None:
        session = name.partition("/values/")[0]
        method = "DeleteSession" if name == session else "DeleteValue"
        with contextlib.suppress(Error):
            self._transport.call(
                method, session, {"name": name}, retry=Retry.NEVER, timeout=timeout
            )


class Link:
    """Open until it is closed, or until the connection and all that came from it are collected."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._reaper = _Reaper(transport)
        weakref.finalize(self, self._reaper.stop).atexit = False

    @property
    def transport(self) -> Transport:
        if self._reaper.deadline is not None:
            raise ValueError("the connection is closed")
        return self._transport

    def tie(self, name: str, owner: object) -> None:
        """The session or value with this resource name is deleted once `owner` is collected."""
        self._reaper.hold(name)
        weakref.finalize(owner, self._reaper.release, name).atexit = False

    def close(self) -> None:
        self._reaper.finish()
