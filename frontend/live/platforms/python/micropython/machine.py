"""MicroPython's `machine`: I2C, SoftI2C and Pin. Whatever its id and pins, an I2C is the one simulated bus."""
import errno
import time

import is31sim_bus

TYPE_CHECKING = False  # MicroPython has no `typing`
if TYPE_CHECKING:
    from _typeshed import ReadableBuffer, WriteableBuffer

_KEEP = -1


class Pin:
    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    # Two objects with one id are the same pin.
    _gpios: "dict[str, is31sim_bus.Gpio]" = {}

    def __init__(self, id: "int | str | Pin", mode: "int | None" = _KEEP, pull: "int | None" = _KEEP, *,
                 value: object = None, drive: int = 0, alt: int = _KEEP) -> None:
        self._name: str = id._name if isinstance(id, Pin) else str(id)
        if self._name not in Pin._gpios:
            Pin._gpios[self._name] = is31sim_bus.Gpio(self._name)
        self._gpio = Pin._gpios[self._name]
        if mode != _KEEP or pull != _KEEP or value is not None:
            self.init(mode, pull, value=value)

    def init(self, mode: "int | None" = _KEEP, pull: "int | None" = _KEEP, *,
             value: object = None, drive: int = 0, alt: int = _KEEP) -> None:
        if mode not in (_KEEP, None):
            self._gpio.is_output = mode != Pin.IN
            self._gpio.is_open_drain = mode == Pin.OPEN_DRAIN
        if pull != _KEEP:
            self._gpio.pull = pull == Pin.PULL_UP if pull else None
        self.value(self._gpio.latch if value is None else value)

    def value(self, level: object = None) -> "int | None":
        if level is None:
            return int(self._gpio.read())
        self._gpio.latch = bool(level)
        self._gpio.update()
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high = on
    low = off

    def toggle(self) -> None:
        self.value(not self._gpio.latch)

    def irq(self, handler: object = None, trigger: int = IRQ_FALLING | IRQ_RISING, **settings: object) -> None:
        """A pin that leads nowhere never changes, so it needs no interrupt."""
        if handler is not None and self._gpio.chip_pin:
            raise NotImplementedError("is31sim has no pin interrupts in MicroPython: poll value()")

    def __repr__(self) -> str:
        return "Pin(%s)" % self._name


def _register_bytes(memaddr: int, addrsize: int) -> bytes:
    if addrsize % 8 or addrsize > 32:
        raise ValueError("invalid addrsize")
    return bytes([memaddr >> shift & 0xFF for shift in range(addrsize - 8, -1, -8)])


def _fill(buf: "WriteableBuffer", data: bytes) -> None:
    memoryview(buf)[:] = data


def _buffer_bytes(buf: "ReadableBuffer | str") -> bytes:
    """In MicroPython a str is a buffer too, and a list is not."""
    return buf.encode() if isinstance(buf, str) else bytes(memoryview(buf))


class I2C:
    # Whether a transfer was left without its STOP. The next one then goes a step at a time.
    _is_open = False

    def __init__(self, *id_and_pins: object, id: object = None, scl: object = None, sda: object = None,
                 freq: int = 400000, timeout: int = 50000) -> None:
        self.init(freq=freq)

    def init(self, *pins: object, scl: object = None, sda: object = None, freq: int = 400000,
             timeout: int = 50000) -> None:
        is31sim_bus.set_frequency(freq)

    def deinit(self) -> None:
        self._end(True)

    def _end(self, stop: bool) -> None:
        if stop and I2C._is_open:
            is31sim_bus.stop()
            I2C._is_open = False

    def _begin(self, addr: int, is_read: bool) -> None:
        is31sim_bus.start()
        I2C._is_open = True
        if not is31sim_bus.send_address(addr, is_read):
            self._end(True)
            raise OSError(errno.ENODEV)

    def scan(self) -> "list[int]":
        self._end(True)
        return is31sim_bus.scan()

    def writeto(self, addr: int, buf: "ReadableBuffer | str", stop: bool = True) -> int:
        """Returns how many bytes were acknowledged. Only a refused address is an error."""
        data = _buffer_bytes(buf)
        if I2C._is_open or not stop:
            self._begin(addr, False)
            accepted = is31sim_bus.write(data)
            self._end(stop)
            return accepted
        try:
            is31sim_bus.transfer(addr, data)
        except is31sim_bus.Nack as nack:
            if nack.accepted is not None:
                return nack.accepted
        else:
            return len(data)
        raise OSError(errno.ENODEV)

    def writevto(self, addr: int, vector: "list[ReadableBuffer]", stop: bool = True) -> int:
        return self.writeto(addr, b"".join([_buffer_bytes(buf) for buf in vector]), stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        self._begin(addr, True)
        data = is31sim_bus.read(nbytes, True)
        self._end(stop)
        return data

    def readfrom_into(self, addr: int, buf: "WriteableBuffer", stop: bool = True) -> None:
        _fill(buf, self.readfrom(addr, len(memoryview(buf)), stop))

    def writeto_mem(self, addr: int, memaddr: int, buf: "ReadableBuffer | str", *, addrsize: int = 8) -> None:
        self.writeto(addr, _register_bytes(memaddr, addrsize) + _buffer_bytes(buf))

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        register = _register_bytes(memaddr, addrsize)
        if self.writeto(addr, register, False) == len(register):
            return self.readfrom(addr, nbytes)
        self._end(True)
        return bytes(nbytes)  # MicroPython raises nothing here either, and returns what its memory held

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: "WriteableBuffer", *, addrsize: int = 8) -> None:
        _fill(buf, self.readfrom_mem(addr, memaddr, len(memoryview(buf)), addrsize=addrsize))


class SoftI2C(I2C):
    """It also has the single steps of a transfer."""

    _awaits_address = False

    def start(self) -> None:
        is31sim_bus.start()
        I2C._is_open = self._awaits_address = True

    def stop(self) -> None:
        self._end(True)

    def write(self, buf: "ReadableBuffer | str") -> int:
        data = _buffer_bytes(buf)
        if not self._awaits_address or not data:
            return is31sim_bus.write(data)
        self._awaits_address = False
        return 1 + is31sim_bus.write(data[1:]) if is31sim_bus.send_address(data[0] >> 1, bool(data[0] & 1)) else 0

    def readinto(self, buf: "WriteableBuffer", nack: bool = True) -> None:
        _fill(buf, is31sim_bus.read(len(memoryview(buf)), nack))


def idle() -> None:
    """Until the next tick of a 1 kHz system timer."""
    time.sleep(0.001)
