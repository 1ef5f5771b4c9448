"""The answer to "How many more", in words."""

from stowplanner.assess.words import counted
from stowplanner.solvers.more_cargo import MoreCargo, Offer


def offer_title(offer: Offer) -> str:
    return f"{offer.count:,} more, {offer.way}"


def offer_words(offer: Offer) -> str:
    """What it costs, and what stops the next box."""
    stop = f"{offer.stopped_by or 'These are all that you asked for'}."
    if not offer.count:
        return stop
    restows = (
        f"{offer.restows:+,} {'restow' if abs(offer.restows) == 1 else 'restows'}" if offer.restows else "no restow"
    )
    costs = [restows, f"{'about ' if offer.berth_estimated else ''}{offer.berth_hours:+z.1f} h at berth"]
    if offer.moved:
        costs.append(f"another cell for {counted(offer.moved, 'planned box', 'planned boxes')}")
    if round(offer.ballast_t):
        costs.append(f"{offer.ballast_t:+,.0f} t of ballast")
    return f"Cost over all calls: {', '.join(costs)}.\n{stop}"


def bound_words(answer: MoreCargo) -> str:
    words = f"With her tanks as planned, {answer.tightest} would allow at most {answer.at_most:,}."
    if answer.estimated:
        words += " Some of the ship's data is estimated."
    if answer.unplanned:
        words += f"\n{answer.unplanned} is not planned yet. Plan all calls, and ask again to have these boxes loaded."
    return words
