"""A box's segments for a message: those it came with, brought up to date with what is now known of it.

The kept segments are read again. Wherever that gives something other than the box as it is, they make way for new ones.
"""

import re
from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

from stowplanner.formats.edifact import box_segments
from stowplanner.formats.edifact.equipment import GENERATOR, read_box
from stowplanner.formats.edifact.handling import SWITCHED_OFF, handling_codes
from stowplanner.formats.edifact.reader import BAPLIE_1, BAPLIE_2, BAPLIE_3, COPRAR, MOVINS
from stowplanner.formats.edifact.syntax import from_text, parsed, segment
from stowplanner.model.cargo.container import Container, DangerousGoods

KINDS = (BAPLIE_3, BAPLIE_2, BAPLIE_1, MOVINS, COPRAR)
_ORDER_IN_2 = ("GID", "GDS", "FTX", "MEA", "DIM", "TMP", "RNG", "LOC", "RFF", "EQD", "EQA", "NAD")
_ORDER_IN_3 = ("EQD", "NAD", "MEA", "HAN", "DIM", "RFF", "GDS", "FTX", "LOC", "TSR", "TDT", "TMP", "RNG", "DTM", "EQA")
_HANDLING = ("HAN+", "FTX+HAN")
_AFTER_DGS = ("ATT", "MEA", "FTX", "CTA", "COM")


class _Part(NamedTuple):
    """One thing that is modelled: the segments that say it, its value for a box, and how it is written."""

    segments: re.Pattern[str]
    value: Callable[[Container], object]
    write: Callable[[Container, str], list[str]]


_MASS = _Part(
    re.compile(r"MEA\+(VGM|WT(?!\+(T|AAA|AAL|N)\+)|\w*\+(VGM|AET|G|EGW|WT))\b|FTX\+AAY", re.IGNORECASE),
    lambda box: (round(box.mass, 3), box.verified_mass),
    box_segments.mass,
)
_PARTS = (
    _MASS,
    _Part(re.compile(r"DIM\+([5-9]|13|15|16)\+"), lambda box: box.overhang, box_segments.overhang),
    _Part(re.compile(r"TMP|RNG"), box_segments.setting, box_segments.temperature),
    _Part(re.compile(r"LOC\+[96]\+"), lambda box: box_segments.port_code(box.load_port), box_segments.load_port),
    _Part(
        re.compile(r"LOC\+1[12]\+"), lambda box: box_segments.port_code(box.discharge_port), box_segments.discharge_port
    ),
    _Part(re.compile(r"NAD\+C[AF]\b", re.IGNORECASE), lambda box: box.operator, box_segments.operator),
    _Part(re.compile(r"EQA\+CN\b", re.IGNORECASE), lambda box: box.bundled, box_segments.bundled),
)


def is_modelled(text: str) -> bool:
    """Whether a segment's content goes from one kind of message to another."""
    carried = ("EQD", "EQA+RG", "DGS", "RFF+BM:1", "LOC+147", "EQN", *_HANDLING)
    named = re.match(r"ATT\+26\+(PSN|QTY|SEG|HAZ)|FTX\+AAD", text)
    return text.startswith(carried) or bool(named) or any(part.segments.match(text) for part in _PARTS)


def source_kind(box: Container, kind: str) -> str | None:
    """The kind of message whose kept segments can be written in this kind."""
    usable = (BAPLIE_3,) if kind == BAPLIE_3 else (kind, BAPLIE_2, BAPLIE_1)
    return next((each for each in usable if box.kept.get(each)), None)


def box_group(box: Container, position: int, kind: str) -> list[str]:
    """All of a box's segments."""
    source = source_kind(box, kind)
    kept = from_text(box.kept[source]) if source else []
    if source == BAPLIE_1:
        kept = [_from_version_1(each) for each in kept]
    own, substances, generator = _split(kept, kind)
    was = _read([*own, *chain(*substances), *generator], position, kind) if kept else None
    order = _ORDER_IN_3 if kind == BAPLIE_3 else _ORDER_IN_2
    own = _with_equipment(own, box, was, kind, order)
    if generator and was and _MASS.value(was) != _MASS.value(box):
        # The box's mass includes its generator's.
        generator = [each for each in generator if not each.startswith("MEA")]
    for part in _PARTS:
        unweighed = part is _MASS and not any(each.startswith("MEA") for each in own)
        if was is None or part.value(was) != part.value(box) or (unweighed and kind != BAPLIE_3):
            stale = [each for each in own if part.segments.match(each)]
            own = _swapped(own, stale, part.write(box, kind), order)
    own = _with_handling(own, box, kind, order)
    if not generator:
        own = _swapped(own, [], _attached_generators(box, own), order)
    if kind != BAPLIE_3 and not any(each.startswith("RFF") for each in own):
        own = _swapped(own, [], ["RFF+BM:1"], order)
    return [*own, *_hazards(box, was, substances, kind), *generator]


def _read(segments: Sequence[str], position: int, kind: str) -> Container:
    return read_box(segments, position, kind, ("", ""), lambda _: None)[0]


def _from_version_1(text: str) -> str:
    text = re.sub(r"^(EQ[DA]\+CN\+[A-Z]{4}) +", r"\1", re.sub(r"^(DIM\+\d+\+)CM:", r"\1CMT:", text))
    return text.replace("LOC+6+", "LOC+9+").replace("LOC+12+", "LOC+11+")


def _split(kept: list[str], kind: str) -> tuple[list[str], list[list[str]], list[str]]:
    """The box's own segments, those of each substance, and those of a generator with an EQD of its own."""
    own: list[str] = []
    substances: list[list[str]] = []
    generator: list[str] = []
    current = own
    for each in kept:
        if each.startswith(GENERATOR) and any(earlier.startswith("EQD") for earlier in own):
            if kind != BAPLIE_3:
                # Version 2 has one EQD to a group. The generator comes back as an EQA.
                current = []
                continue
            current = generator
        elif current is generator:
            pass
        elif each.startswith("DGS"):
            substances.append(current := [])
        elif _is_of_the_box(each, own):
            current = own
        current.append(each)
    return own, substances, generator


def _is_of_the_box(text: str, own: Sequence[str]) -> bool:
    """After a DGS, a mass is the substance's, unless the box has had none."""
    if _MASS.segments.match(text):
        return not any(map(_MASS.segments.match, own))
    return text.startswith(_HANDLING) or not text.startswith(_AFTER_DGS)


def _swapped(segments: list[str], old: Sequence[str], new: Sequence[str], order: Sequence[str]) -> list[str]:
    """The new segments go where the old ones were, or else where the message's order has them."""
    if not old and not new:
        return segments
    if old:
        at = segments.index(old[0])
    else:
        later = order[order.index(new[0][:3]) + 1 :]
        at = next((at for at, each in enumerate(segments) if each[:3] in later), len(segments))
    return [*segments[:at], *new, *(each for each in segments[at:] if each not in old)]


def _with_elements(old: str, new: str, elements: Sequence[int]) -> str:
    """The old segment, with these elements from the new one."""
    kept, fresh = ([*text.split("+"), *[""] * 12] for text in (old, new))
    return "+".join(fresh[at] if at in elements else each for at, each in enumerate(kept)).rstrip("+")


def _with_equipment(
    own: list[str], box: Container, was: Container | None, kind: str, order: Sequence[str]
) -> list[str]:
    new, old = box_segments.equipment(box, kind), [each for each in own if each.startswith("EQD")]
    if was and old:
        fields = {1: "breakbulk", 2: "number", 3: "size_type", 6: "empty"}
        changed = [at for at, field in fields.items() if getattr(was, field) != getattr(box, field)]
        new = _with_elements(old[0], new, changed) if changed else old[0]
    return _swapped(own, old, [new], order)


def _codes(text: str) -> set[str]:
    return set(handling_codes(parsed(text), lambda _: None))


def _with_handling(own: list[str], box: Container, kind: str, order: Sequence[str]) -> list[str]:
    """The box's codes take the place of those that it came with. NOR would have a live reefer switched off."""
    wanted = [code for code in box.handling if not (code == SWITCHED_OFF and box.live_reefer)]
    present = {each: _codes(each) for each in own if each.startswith(_HANDLING)}
    stale = [each for each, codes in present.items() if not codes <= set(wanted)]
    written = {code for each, codes in present.items() if each not in stale for code in codes}
    missing = [code for code in dict.fromkeys(wanted) if code not in written]
    return _swapped(own, stale, box_segments.handling(missing, kind), order)


def _attached_generators(box: Container, own: Sequence[str]) -> list[str]:
    if any(each.startswith("EQA+RG") for each in own):
        return []
    texts = (text for key in KINDS if "+RG" in (text := box.kept.get(key, "")))
    numbers = (parsed(each)(2) for text in texts for each in from_text(text) if each.startswith((GENERATOR, "EQA+RG")))
    return [segment("EQA", "RG", number) for number in dict.fromkeys(numbers) if number != box.number or not number]


def _hazards(box: Container, was: Container | None, substances: list[list[str]], kind: str) -> list[str]:
    """Each substance keeps the segments of the one with its UN number, such as its emergency contact."""
    earlier = list(zip(was.dangerous if was else (), substances, strict=False))
    written = []
    for goods in box.dangerous:
        same = [each for each in earlier if each[0] == goods] or [
            each for each in earlier if each[0].un_number == goods.un_number
        ]
        if same:
            earlier.remove(same[0])
            written += _substance(goods, *same[0], kind)
        else:
            written += [box_segments.hazard(goods), *box_segments.hazard_details(goods, kind)]
    return written


def _substance(goods: DangerousGoods, was: DangerousGoods, kept: list[str], kind: str) -> list[str]:
    opening, *details = kept
    elements = {"imdg_class": (2,), "flash_point_c": (4,), "packing_group": (5,), "subsidiary": (2, 10)}
    changed = [at for field, ats in elements.items() if getattr(was, field) != getattr(goods, field) for at in ats]
    if changed:
        opening = _with_elements(opening, box_segments.hazard(goods), changed)
    if was.subsidiary != goods.subsidiary:
        details = [each for each in details if not each.startswith("ATT+26+HAZ")]
    no_longer_limited = was.limited_quantity and not goods.limited_quantity
    fresh = box_segments.hazard_details(goods, kind)
    if kind != BAPLIE_3:
        renamed = goods.name and goods.name != was.name
        newly_limited = goods.limited_quantity and not was.limited_quantity
        if renamed or newly_limited or no_longer_limited:
            details = [*fresh, *(each for each in details if not each.startswith(("FTX+AAD", "FTX+AAC")))]
        return [opening, *details]
    for attribute, is_stale in (
        ("ATT+26+SEG", goods.segregation_groups and goods.segregation_groups != was.segregation_groups),
        ("ATT+26+QTY", no_longer_limited or (goods.limited_quantity and not was.limited_quantity)),
        ("ATT+26+PSN", goods.name and goods.name != was.name),
    ):
        if is_stale:
            others = (each for each in details if not each.startswith(attribute))
            details = [*(each for each in fresh if each.startswith(attribute)), *others]
    return [opening, *details]
