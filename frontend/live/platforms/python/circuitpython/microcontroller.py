"""CircuitPython's `microcontroller`: the type of a pin, and the busy wait."""
import time


class Pin:
    def __init__(self, name: str) -> None:
        self.name = name

    def __repr__(self) -> str:
        return "board." + self.name


def delay_us(delay: int) -> None:
    time.sleep(delay / 1e6)
