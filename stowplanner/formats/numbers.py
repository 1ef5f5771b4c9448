"""Numbers as people and programs spell them."""

import re
import unicodedata


def parse_number(text: str, *, grouped: bool = False) -> float:
    """A number with a decimal point or comma, and a minus sign before it or after.

    With `grouped`, a lone separator before exactly three digits divides thousands, as in 24,000 or 24.000.
    """
    digits = re.sub(r"[\s'\u2019]", "", unicodedata.normalize("NFKC", text)).replace("−", "-").replace("–", "-")
    digits = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", digits)
    marks = re.findall(r"[.,]", digits)
    if len(set(marks)) == 2 or len(marks) > 1 or (grouped and marks):
        thousands = re.escape(marks[0])
        if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}({thousands}\d{{3}})+((?!{thousands})[.,]\d+)?", digits):
            digits = digits.replace(marks[0], "")
    if not re.fullmatch(r"[-+]?(\d{1,15}([.,]\d*)?|[.,]\d+)([eE][-+]?\d{1,2})?", digits):
        raise ValueError(f"'{text}' is not a number")
    return float(digits.replace(",", "."))
