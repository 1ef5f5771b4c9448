"""The rules of boxes, cells and stacks."""
