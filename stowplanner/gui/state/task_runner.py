"""Work in a background thread."""

import os
import sys
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal

from stowplanner.solvers.common.stop import Cancel

# Hands a function and its argument to the window's thread.
Post = Callable[[Callable[[Any], None], Any], None]
Job = Callable[[Cancel, Post], Any]


class _Thread(QThread):
    posted = Signal(object, object, object)

    def __init__(self, job: Job, done: Callable[[Any], None], parent: QObject) -> None:
        super().__init__(parent)
        self._job, self.done, self.cancel = job, done, Cancel()
        self.result: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        if sys.platform == "linux":
            # Qt's priorities do nothing here. This lowers only this thread, and those that it starts.
            os.nice(5)
        try:
            self.result = self._job(self.cancel, lambda receiver, news: self.posted.emit(self.cancel, receiver, news))
        except Exception as error:
            self.error = error


class TaskRunner(QObject):
    """Runs one job at a time. Nothing from an abandoned job arrives, however late."""

    busy_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread: _Thread | None = None

    @property
    def busy(self) -> bool:
        return self._thread is not None

    def start(self, job: Job, done: Callable[[Any], None]) -> None:
        self.abandon()
        self._thread = _Thread(job, done, self)
        self._thread.posted.connect(self._deliver)
        self._thread.finished.connect(self._finish)
        self._thread.start(QThread.Priority.LowPriority)
        self.busy_changed.emit()

    def stop(self) -> None:
        """Ask the job to end soon. Its result still arrives."""
        if self._thread:
            self._thread.cancel.set()

    def abandon(self) -> None:
        if thread := self._thread:
            thread.cancel.set()
            self._release(thread)

    def _release(self, thread: _Thread) -> None:
        thread.wait()
        thread.deleteLater()
        self._thread = None
        self.busy_changed.emit()

    def _deliver(self, cancel: Cancel, receiver: Callable[[Any], None], news: Any) -> None:
        if self._thread and self._thread.cancel is cancel:
            receiver(news)

    def _finish(self) -> None:
        if (thread := self._thread) is None or self.sender() is not thread:
            return
        self._release(thread)
        if thread.error:
            # Raised here, it reaches the same hook as any other unexpected error of the window.
            raise thread.error
        thread.done(thread.result)
