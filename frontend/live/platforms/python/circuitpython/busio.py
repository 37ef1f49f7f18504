"""CircuitPython's `busio.I2C`. Whatever its pins, it is the one simulated bus."""
from __future__ import annotations

import errno
import threading
from typing import TYPE_CHECKING

import is31sim_bus
from microcontroller import Pin

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer

_DEINITED = "Object has been deinitialized and can no longer be used. Create a new object."


def _part(buffer: ReadableBuffer, start: int, end: int | None) -> memoryview:
    return memoryview(buffer)[start:end].cast("B")


class I2C:
    def __init__(self, scl: Pin, sda: Pin, *, frequency: int = 100000, timeout: int = 255) -> None:
        is31sim_bus.set_frequency(frequency)
        self.is_deinited = False
        self._lock = threading.Lock()

    def deinit(self) -> None:
        self.is_deinited = True

    def __enter__(self) -> I2C:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def _check(self, *, needs_lock: bool) -> None:
        if self.is_deinited:
            raise ValueError(_DEINITED)
        if needs_lock and not self._lock.locked():
            raise RuntimeError("Function requires lock")

    def try_lock(self) -> bool:
        self._check(needs_lock=False)
        return self._lock.acquire(blocking=False)

    def unlock(self) -> None:
        self._check(needs_lock=False)
        if self._lock.locked():
            self._lock.release()

    def _transfer(self, address: int, out: ReadableBuffer | None, into: memoryview | None = None) -> None:
        self._check(needs_lock=True)
        if into is not None and len(into) == 0:
            raise ValueError("Buffer must be at least length 1")
        try:
            data = is31sim_bus.transfer(address, out, None if into is None else len(into))
        except is31sim_bus.Nack as nack:
            if nack.accepted is None:
                raise OSError(errno.ENODEV, "No such device") from None
            raise OSError(errno.EIO, "Input/output error") from None
        if into is not None:
            into[:] = data

    def scan(self) -> list[int]:
        self._check(needs_lock=True)
        return is31sim_bus.scan()

    def probe(self, address: int) -> bool:
        try:
            self._transfer(address, b"")
        except OSError as error:
            if error.errno != errno.ENODEV:
                raise
            return False
        return True

    def writeto(self, address: int, buffer: ReadableBuffer, *, start: int = 0, end: int | None = None) -> None:
        self._transfer(address, _part(buffer, start, end))

    def readfrom_into(self, address: int, buffer: WriteableBuffer, *, start: int = 0, end: int | None = None) -> None:
        self._transfer(address, None, _part(buffer, start, end))

    def writeto_then_readfrom(self, address: int, out_buffer: ReadableBuffer, in_buffer: WriteableBuffer, *,
                              out_start: int = 0, out_end: int | None = None,
                              in_start: int = 0, in_end: int | None = None) -> None:
        self._transfer(address, _part(out_buffer, out_start, out_end), _part(in_buffer, in_start, in_end))


class SPI:
    """Libraries name this in their annotations."""

    def __init__(self, *pins: object, **settings: object) -> None:
        raise NotImplementedError("is31sim has no SPI bus")
