"""Bay-row-tier positions (ISO 9711), packed into one integer so that a plan is an array."""

import re

ASHORE = 0
BAY_STEP = 100_000
ROW_STEP = 1_000
LAST_POSITION = 1_000 * BAY_STEP - 1


def position(bay: int, row: int, tier: int) -> int:
    return bay * BAY_STEP + row * ROW_STEP + tier


def bay_row_tier(packed: int) -> tuple[int, int, int]:
    bay, rest = divmod(int(packed), BAY_STEP)
    return bay, *divmod(rest, ROW_STEP)


def halves_of(packed: int) -> tuple[int, ...]:
    """The positions of the 20 ft slots that a cell covers: two in an even bay, and one in an odd bay."""
    if packed // BAY_STEP % 2:
        return (packed,)
    return tuple(half for half in (packed - BAY_STEP, packed + BAY_STEP) if half > 0)


def position_text(packed: int) -> str:
    """BBBRRTT, with a third tier digit from tier 100 up; empty for a box ashore."""
    bay, row, tier = bay_row_tier(packed)
    return f"{bay:03}{row:02}{tier:02}" if packed else ""


def position_words(packed: int) -> str:
    bay, row, tier = bay_row_tier(packed)
    return f"Bay {bay:02} row {row:02} tier {tier:02}"


def parse_position(text: str) -> int:
    """Read BBBRRTT, with or without its leading zeros, or bay, row and tier with separators between them."""
    text = text.strip()
    if 5 <= len(text) <= 8 and text.isascii() and text.isdigit():
        digits = text.zfill(7)
        bay, row, tier = int(digits[:3]), int(digits[3:5]), int(digits[5:])
    elif parts := re.fullmatch(r"([0-9]{1,3})[-./ ]+([0-9]{1,2})[-./ ]+([0-9]{1,3})", text):
        bay, row, tier = map(int, parts.groups())
    else:
        raise ValueError(f"'{text}' is not a bay-row-tier position such as 0140382")
    if bay == 0:
        raise ValueError(f"'{text}' names bay 0, and bays count from 1")
    return position(bay, row, tier)


def row_numbers(offsets: list[float]) -> list[int]:
    """Row numbers for distinct distances from the centre line: even to port, odd to starboard, 00 between."""
    port = sorted((y for y in offsets if y < -0.5), reverse=True)
    starboard = sorted(y for y in offsets if y > 0.5)
    rows = {y: 2 * port.index(y) + 2 for y in port} | {y: 2 * starboard.index(y) + 1 for y in starboard}
    return [rows.get(y, 0) for y in offsets]
