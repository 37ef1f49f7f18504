"""CircuitPython's `digitalio`. `--pins` says which pins lead to a chip."""
from __future__ import annotations

from enum import Enum

import is31sim_bus
from microcontroller import Pin


class Direction(Enum):
    INPUT = 0
    OUTPUT = 1


class Pull(Enum):
    DOWN = 0
    UP = 1


class DriveMode(Enum):
    PUSH_PULL = 0
    OPEN_DRAIN = 1


class DigitalInOut:
    def __init__(self, pin: Pin) -> None:
        self._gpio = is31sim_bus.Gpio(pin.name)

    def deinit(self) -> None:
        self.switch_to_input()

    def __enter__(self) -> DigitalInOut:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def switch_to_output(self, value: bool = False, drive_mode: DriveMode = DriveMode.PUSH_PULL) -> None:
        self._gpio.is_output = True
        self._gpio.is_open_drain = drive_mode is DriveMode.OPEN_DRAIN
        self._gpio.pull = None
        self.value = value

    def switch_to_input(self, pull: Pull | None = None) -> None:
        self._gpio.is_output = False
        self.pull = pull

    def _require(self, direction: Direction, message: str) -> None:
        if self.direction is not direction:
            raise AttributeError(message)

    @property
    def direction(self) -> Direction:
        return Direction(int(self._gpio.is_output))

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if direction is Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def value(self) -> bool:
        return self._gpio.latch if self._gpio.is_output and not self._gpio.is_open_drain else self._gpio.read()

    @value.setter
    def value(self, value: bool) -> None:
        self._require(Direction.OUTPUT, "Cannot set value when direction is input.")
        self._gpio.latch = bool(value)
        self._gpio.update()

    @property
    def drive_mode(self) -> DriveMode:
        self._require(Direction.OUTPUT, "Drive mode not used when direction is input.")
        return DriveMode(int(self._gpio.is_open_drain))

    @drive_mode.setter
    def drive_mode(self, drive_mode: DriveMode) -> None:
        self._require(Direction.OUTPUT, "Drive mode not used when direction is input.")
        self.switch_to_output(self._gpio.latch, drive_mode)

    @property
    def pull(self) -> Pull | None:
        self._require(Direction.INPUT, "Pull not used when direction is output.")
        return None if self._gpio.pull is None else Pull(int(self._gpio.pull))

    @pull.setter
    def pull(self, pull: Pull | None) -> None:
        self._require(Direction.INPUT, "Pull not used when direction is output.")
        self._gpio.pull = None if pull is None else pull is Pull.UP
        self._gpio.update()
