"""Drawing thousands of small things in a few calls. Qt reads the arrays in place: a Python object for each is too slow.

A frame is a row of left, top, width and height.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap
from shiboken6 import wrapInstance

from stowplanner.model.values import Floats, Ints

# Around a stamp, for what stands proud of its frame.
_MARGIN = 3


def _draw_all(draw: Callable[..., None], kind: type, rows: Floats, *more: Any) -> None:
    """Each row must be the fields of one `kind`, all of which are doubles."""
    if len(rows):
        packed = np.ascontiguousarray(rows, np.float64)
        draw(wrapInstance(packed.ctypes.data, kind), len(packed), *more)


def draw_frames(painter: QPainter, frames: Floats) -> None:
    _draw_all(painter.drawRects, QRectF, frames)


def fill_frames(painter: QPainter, frames: Floats, colours: Sequence[QColor], colour_of: Ints) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    for colour in np.flatnonzero(np.bincount(colour_of)).tolist():
        painter.setBrush(colours[colour])
        draw_frames(painter, frames[colour_of == colour])


def stamp(painter: QPainter, frames: Floats, looks: Ints, draw: Callable[[QPainter, QRectF, int], None]) -> None:
    """For frames of about one size. `draw` is given the index of one frame of each look, and the rest get copies."""
    if not len(frames):
        return
    ratio, (width, height) = painter.device().devicePixelRatioF(), frames[:, 2:].min(axis=0).tolist()
    across, down = (math.ceil((side + 2 * _MARGIN) * ratio) for side in (width, height))
    _, examples, look_of = np.unique(looks, return_index=True, return_inverse=True)
    sheet = QPixmap(across * len(examples), down)
    sheet.fill(Qt.GlobalColor.transparent)
    with QPainter(sheet) as on_sheet:
        on_sheet.scale(ratio, ratio)
        for at, example in enumerate(examples.tolist()):
            draw(on_sheet, QRectF(at * across / ratio + _MARGIN, _MARGIN, width, height), example)
    # A fragment's fields: its centre, its frame on the sheet, two scales, rotation and opacity.
    fragments = np.tile([0, 0, 0, 0, across, down, 1 / ratio, 1 / ratio, 0, 1], (len(frames), 1))
    fragments[:, :2] = (np.round((frames[:, :2] - _MARGIN) * ratio) + np.array([across, down]) / 2) / ratio
    fragments[:, 2] = look_of * across
    _draw_all(painter.drawPixmapFragments, QPainter.PixmapFragment, fragments, sheet)
