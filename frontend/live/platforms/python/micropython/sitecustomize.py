"""CPython runs this as it starts. It adds what a MicroPython script expects of the interpreter itself."""
import builtins
import importlib
import importlib.util
import sys
import time
from importlib.machinery import ModuleSpec
from types import ModuleType

import micropython

# The ticks wrap as a 32-bit board's do.
_TICKS_PERIOD = 1 << 30

_U_MODULES = ("array", "asyncio", "binascii", "collections", "errno", "io", "json", "machine", "os", "random", "re",
              "select", "struct", "sys", "time")


def sleep_ms(ms: int) -> None:
    time.sleep(max(ms, 0) / 1e3)


def sleep_us(us: int) -> None:
    time.sleep(max(us, 0) / 1e6)


def ticks_ms() -> int:
    return time.monotonic_ns() // 1000000 % _TICKS_PERIOD


def ticks_us() -> int:
    return time.monotonic_ns() // 1000 % _TICKS_PERIOD


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) % _TICKS_PERIOD


def ticks_diff(end: int, start: int) -> int:
    return (end - start + _TICKS_PERIOD // 2) % _TICKS_PERIOD - _TICKS_PERIOD // 2


class _OldNames:
    """Imports `time` for `utime`, and so on."""

    def find_spec(self, name: str, path: object, target: object = None) -> "ModuleSpec | None":
        is_old_name = name.startswith("u") and name[1:] in _U_MODULES
        return importlib.util.spec_from_loader(name, self) if is_old_name else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(module.__name__[1:])


for _function in (sleep_ms, sleep_us, ticks_ms, ticks_us, ticks_add, ticks_diff):
    setattr(time, _function.__name__, _function)
setattr(builtins, "const", micropython.const)
sys.meta_path.append(_OldNames())
