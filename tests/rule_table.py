"""The manual's tables of rules. `python -m tests.rule_table` writes them into docs/figures-and-rules.md."""

import re
from pathlib import Path

from stowplanner.assess.rules.table import TABLE
from stowplanner.model.settings import Rules

PAGE = Path(__file__).parents[1] / "docs" / "figures-and-rules.md"
_HEAD = "| Check | `rule` | Broken when | Sets |\n|---|---|---|---|\n"


def with_current_table(page):
    rows = [
        f"| {rule.title} | `{name}` | {meaning} | {'both' if len(sets) == len(Rules) else ', '.join(sorted(sets))} |\n"
        for rule, sets in TABLE
        for name, meaning in rule.broken_when.items()
    ]
    start = page.index(_HEAD) + len(_HEAD)
    return page[:start] + "".join(rows) + re.sub(r"\A(\|.*\n)*", "", page[start:])


if __name__ == "__main__":
    PAGE.write_text(with_current_table(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
