"""CircuitPython's `rainbowio`, which is built into a board and so has no package to install."""


def colorwheel(n: float) -> int:
    """From red at 0 through green at 85 and blue at 170, as 0xRRGGBB."""
    position = n % 256
    third = min(int(position // 85), 2)
    rising = min(int((position - 85 * third) * 3), 255)
    falling_shift, rising_shift = ((16, 8), (8, 0), (0, 16))[third]
    return (255 - rising) << falling_shift | rising << rising_shift
