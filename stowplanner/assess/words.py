"""Figures in words."""


def trim_words(trim: float) -> str:
    return "even keel" if abs(trim) < 0.005 else f"{abs(trim):.2f} m by the {'head' if trim > 0 else 'stern'}"


def list_words(list_deg: float) -> str:
    return "upright" if abs(list_deg) < 0.005 else f"{abs(list_deg):.2f}° to {'starboard' if list_deg > 0 else 'port'}"


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def amount(size: float, decimals: int) -> str:
    """A size for a message, with more decimals where it would otherwise read as nothing."""
    while decimals < 4 and round(size, decimals) == 0:
        decimals += 1
    return f"{size:,.{decimals}f}"
