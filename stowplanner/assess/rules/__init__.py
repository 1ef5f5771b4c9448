"""The rules that a plan must keep: a file for each, and `table`, which lists them."""
