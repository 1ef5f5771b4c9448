"""Markdown tables, printed as their rows are measured."""

import sys

SEEDS = range(5)


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*titles):
    print()
    row(*titles)
    row(*["---"] * len(titles))


def span(values, form="{:,}"):
    low, high = form.format(min(values)), form.format(max(values))
    return low if low == high else f"{low} to {high}"


def spans(figures, *forms):
    """One for each column of `figures`."""
    return [span(column, form) for column, form in zip(zip(*figures, strict=True), forms, strict=True)]


def measure(*parts):
    """Those that the command line names, or all."""
    for part in parts:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
