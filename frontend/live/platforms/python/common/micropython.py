"""The `micropython` module, for CPython. MicroPython itself always takes its built-in one."""
from typing import TypeVar

_Value = TypeVar("_Value")


def const(value: _Value) -> _Value:
    return value


def native(function: _Value) -> _Value:
    return function


viper = native


def alloc_emergency_exception_buf(size: int) -> None:
    """CPython can always allocate an exception."""
