"""Giving a block to a port, barring a port from it, and taking such orders back. Blocks are those of `blocks_of`."""

from stowplanner.model.block_orders import orders_by_block, standing_orders
from stowplanner.model.edits.box_edits import Refused
from stowplanner.model.project import Project
from stowplanner.model.settings import BlockOrder
from stowplanner.model.ship.blocks import blocks_of


def with_order(project: Project, block: int, port: str, *, barred: bool = False) -> Project:
    """It replaces the block's order for that port. A block that is given to several ports takes any of them."""
    stack = int(blocks_of(project.layout).first_stack[block])
    place, voyage = project.vessel.stacks[stack], project.voyage
    if not (call := voyage.calls_until(port, False)):
        raise Refused(f"the ship does not call at {port} after {voyage.port}")
    kept_for = int(project.kept_for[project.layout.bay[stack]])
    if not barred and kept_for not in (-1, call):
        raise Refused(f"bay {place.bay:02} is kept for {voyage.label(voyage.current + kept_for)}")
    if any((each.call, each.order.barred) == (call, barred) for each in orders_by_block(project).get(block, ())):
        return project
    others = without_orders(project, block, port).settings.block_orders
    return project.with_settings(block_orders=(*others, BlockOrder(place.bay, place.on_deck, place.row, port, barred)))


def without_orders(project: Project, block: int | None = None, port: str | None = None) -> Project:
    """Clears the orders for that block and that port; None stands for any."""
    call = None if port is None else project.voyage.calls_until(port, False)
    kept = (
        each.order
        for own_block, orders in orders_by_block(project).items()
        for each in orders
        if block not in (None, own_block) or (port is not None and each.call != call)
    )
    return project.with_settings(block_orders=tuple(kept))


def without_stale_orders(project: Project) -> Project:
    """After a change of ship or rotation, drops the orders whose block or port is gone."""
    return project.with_settings(block_orders=tuple(order for order, _, _ in standing_orders(project)))
