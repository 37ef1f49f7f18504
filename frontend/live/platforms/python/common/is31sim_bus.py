"""The simulated bus and pins of `is31sim exec`, under CPython and under MicroPython's Unix port.

Each request is a line of the socket protocol. It goes through an ioctl of the simulated device, which keeps the
script's clock and the chips' in step.
"""
import os
import struct
import sys
import time

TYPE_CHECKING = False  # MicroPython has no `typing`
if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_I2C_SIMULATOR_LINE = 0x07F0
_SIZE_FIELD = 4
_ROOM_FOR_AN_ERROR = 256

# About one turn of an interpreted loop on a microcontroller. It lets a loop that polls INTB move the clock.
_PIN_READ_SECONDS = 50e-6

_DEVICE = os.getenv("IS31SIM_DEVICE")
if not _DEVICE:
    raise ImportError("this module works only under `is31sim exec --platform`")
_device = open(_DEVICE, "rb", 0)

# From a pin of the microcontroller to the chips' pin that --pins connects to it.
_WIRING = {wire.split("=")[0]: wire.split("=")[1] for wire in (os.getenv("IS31SIM_PINS") or "").upper().split(",")
           if wire}

if sys.implementation.name == "micropython":
    # From the program's own symbols, which include the shim's.
    _ioctl = __import__("ffi").open(None).func("i", "ioctl", "iLp")
else:
    from fcntl import ioctl as _ioctl


class Nack(Exception):
    """An address or a data byte was not acknowledged."""

    def __init__(self, accepted: "int | None") -> None:
        super().__init__()
        self.accepted = accepted  # how many data bytes were, or None if an address was refused


def _ask(line: str, reply_size: int = 0) -> "tuple[bool, str]":
    """Returns whether the reply was `ok`, and then its rest; or else "nack N"."""
    text = line.encode()
    room = max(len(text) + 1, reply_size + _ROOM_FOR_AN_ERROR)
    buffer = bytearray(struct.pack("I", room) + text + bytes(room - len(text)))
    status = _ioctl(_device.fileno(), _I2C_SIMULATOR_LINE, buffer)
    if status < 0:
        raise OSError(getattr(os, "errno")())  # only MicroPython's ioctl returns a failure
    reply = bytes(buffer[_SIZE_FIELD:]).split(b"\0", 1)[0].decode()
    if status != 0 and not reply.startswith("nack "):
        raise ValueError(reply)
    return status == 0, reply


def _hex(data: "ReadableBuffer") -> str:
    return "".join([" %02X" % byte for byte in bytes(data)])


def _from_hex(reply: str) -> bytes:
    return bytes([int(word, 16) for word in reply.split()])


def set_frequency(hertz: int) -> None:
    if hertz <= 0:
        raise ValueError("the frequency must be above 0")
    if not os.getenv("IS31SIM_KEEPS_CLOCK"):
        _ask("clock %dHz" % hertz)


def transfer(address: int, out: "ReadableBuffer | None", in_count: "int | None" = None) -> bytes:
    """A write, a read, or both with a repeated START between them. Then a STOP."""
    address &= 0x7F
    line = "" if out is None else "W %02X%s " % (address, _hex(out))
    if in_count is not None:
        line += "R %02X%s" % (address, " ??" * in_count)
    is_ok, reply = _ask(line, 3 * (in_count or 0))
    if not is_ok:
        index = int(reply.split()[1])
        raise Nack(index - 1 if out is not None and 0 < index <= len(bytes(out)) else None)
    return _from_hex(reply)


def scan() -> "list[int]":
    """The addresses that answer, of those that I2C does not reserve."""
    return [address for address in range(0x08, 0x78) if _ask("W %02X" % address)[0]]


def start() -> None:
    _ask("start")


def send_address(address: int, is_read: bool) -> bool:
    return _ask("address %s %02X" % ("R" if is_read else "W", address & 0x7F))[0]


def write(data: "ReadableBuffer") -> int:
    """Returns how many bytes were acknowledged."""
    count = len(bytes(data))
    is_ok, reply = _ask("write" + _hex(data)) if count else (True, "")
    return count if is_ok else int(reply.split()[1])


def read(count: int, refuses_last: bool) -> bytes:
    return _from_hex(_ask("read %d%s" % (count, " nack" if refuses_last else ""), 3 * count)[1]) if count else b""


def stop() -> None:
    _ask("stop")


class Gpio:
    """A pin of the microcontroller."""

    def __init__(self, name: str) -> None:
        self.chip_pin = _WIRING.get(name.upper())
        self.latch = False
        self.is_output = False
        self.is_open_drain = False
        self.pull: "bool | None" = None  # up, down or neither

    def _own_level(self) -> "bool | None":
        is_driving = self.is_output and not (self.is_open_drain and self.latch)
        return self.latch if is_driving else self.pull

    def update(self) -> None:
        """Call it after a change. Assumed: the board pulls SDB and IICRST low, and SCL and SDA high."""
        if self.chip_pin and not self.chip_pin.endswith("INTB"):
            level = self._own_level()
            _ask("pin %s %d" % (self.chip_pin, self.chip_pin in ("SCL", "SDA") if level is None else level))

    def read(self) -> bool:
        time.sleep(_PIN_READ_SECONDS)
        return _ask("get " + self.chip_pin)[1] == "1" if self.chip_pin else bool(self._own_level())


# Each pin starts as an input, so a script that forgets a wired SDB stays dark.
for _pin in _WIRING:
    Gpio(_pin).update()
