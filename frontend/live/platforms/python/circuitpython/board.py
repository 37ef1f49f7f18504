"""CircuitPython's `board`. It has a pin of any name in capitals, so that it can stand for any board."""
from __future__ import annotations

import busio
from microcontroller import Pin

board_id = "is31sim"

SCL = Pin("SCL")
SDA = Pin("SDA")

_shared_bus: busio.I2C | None = None


def I2C() -> busio.I2C:
    """The same object each time, until that is deinitialized."""
    global _shared_bus
    if _shared_bus is None or _shared_bus.is_deinited:
        _shared_bus = busio.I2C(SCL, SDA)
    return _shared_bus


STEMMA_I2C = I2C


def __getattr__(name: str) -> Pin:
    if not name.isupper() or name in ("DISPLAY", "SPI", "UART"):
        raise AttributeError(f"'module' object has no attribute '{name}'")
    pin = globals()[name] = Pin(name)
    return pin
