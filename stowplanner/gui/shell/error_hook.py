"""What happens on an unexpected error: it is logged, the work is autosaved, and a dialog says so."""

import traceback
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from stowplanner.error_log import log_error
from stowplanner.gui.files.autosave import Autosave
from stowplanner.gui.style.message_boxes import complain


class ErrorHook(QObject):
    _raised = Signal(object, object)

    def __init__(self, window: QWidget, autosave: Autosave) -> None:
        super().__init__(window)
        self._window, self._autosave = window, autosave
        self._pending: set[tuple[object, ...]] = set()
        self._in_drawing: set[tuple[object, ...]] = set()
        # Queued, because a dialog cannot open inside a paint event or another thread.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        frames = traceback.extract_tb(trace)
        place = (kind, *((frame.filename, frame.lineno) for frame in frames[-1:]))
        if place in self._pending or place in self._in_drawing:
            return
        # A view that cannot draw fails again each time the dialog uncovers it, so it is reported once.
        drawing = any(frame.name in ("paintEvent", "paint", "data") for frame in frames)
        (self._in_drawing if drawing else self._pending).add(place)
        self._raised.emit(error, place)

    def _show(self, error: BaseException, place: tuple[object, ...]) -> None:
        log, safe = log_error(error), self._autosave.save_now()
        text = (
            f"An unexpected error occurred: {error!r}\n\n"
            f"Your plan is as it was before{', and unsaved work has been autosaved' if safe else '; save it now'}."
            + (f" The details are in {log}." if log else "")
        )
        complain(self._window, "Unexpected error", text, "".join(traceback.format_exception(error)))
        self._pending.discard(tuple(place))
