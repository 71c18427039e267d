"""Running one job at a time away from the window's thread."""

import gc
import multiprocessing
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QThread, Signal

from busplanner.cancel import Cancel
from busplanner.errors import CancelledError, InputError

T = TypeVar("T")


@contextmanager
def lasting_objects() -> Iterator[None]:
    """Keep the garbage collector off what is made inside, such as a library's objects, for good.

    A collection that visits them all stalls the window for a tenth of a second.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


class Job(QThread):
    """A function at work. It may say what it is doing, and hand over results on the way."""

    progressed = Signal(str, float)
    offered = Signal(object)

    def __init__(self, work: Callable[["Job"], Any], writes: bool) -> None:
        super().__init__()
        self.cancel, self.writes = Cancel(), writes
        self.value: Any = None
        self.error: Exception | None = None
        self._work = work

    @property
    def has_failed(self) -> bool:
        """Whether it ended in an error, and not by being stopped."""
        return self.error is not None and not isinstance(self.error, CancelledError)

    def say(self, doing: str, share: float = -1) -> None:
        """Report progress; a negative share means that it is unknown."""
        self.progressed.emit(doing, share)

    def in_child_process(
        self, function: Callable[..., T], *arguments: object, doing: str = ""
    ) -> T:
        """Call a function that holds the GIL for long, which in a thread would stall the window.

        With `doing`, it gets a last argument through which it tells the share that is done.
        """
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe(duplex=False)
        child = context.Process(
            target=_answer, args=(theirs, function, arguments, bool(doing)), daemon=True
        )
        child.start()
        theirs.close()
        try:
            while not isinstance(message := ours.poll(0.02) and ours.recv(), tuple):
                self.cancel.check()
                if message:
                    self.say(doing, message)
            value: T
            value, error = message
        except EOFError:
            raise InputError("The work ended unexpectedly, perhaps for lack of memory.") from None
        finally:
            child.kill()
            child.join()
            ours.close()
        if error:
            raise error
        return value

    def run(self) -> None:
        try:
            self.value = self._work(self)
        except Exception as error:
            self.error = error


def _answer(
    pipe: Connection, function: Callable[..., object], arguments: tuple[object], tells: bool
) -> None:
    try:
        pipe.send((function(*arguments, *[pipe.send] * tells), None))
    except Exception as error:
        pipe.send((None, error))


class Worker(QObject):
    """Starts jobs, and delivers what they make on the window's thread."""

    busy_changed = Signal(bool)
    progressed = Signal(str, float)
    failed = Signal(Exception)
    said = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._job: Job | None = None
        self._on_done: Callable[[Any], None] = lambda value: None
        self._on_offer: Callable[[Any], None] | None = None

    @property
    def is_busy(self) -> bool:
        """Whether a job is running."""
        return self._job is not None

    def start(
        self,
        work: Callable[[Job], T],
        on_done: Callable[[T], None],
        on_offer: Callable[[Any], None] | None = None,
        writes: bool = False,
    ) -> None:
        """Run a job, unless one is running. Only `stop` cuts short one that `writes` a file."""
        if self._job:
            return
        self._job, self._on_done, self._on_offer = Job(work, writes), on_done, on_offer
        self._job.progressed.connect(self._tell)
        self._job.offered.connect(self._pass_on)
        self._job.finished.connect(self._note_end)
        self.busy_changed.emit(True)
        self._job.start()

    def stop(self) -> None:
        """Ask the job to end. It may still deliver what it has."""
        if self._job:
            self._job.cancel.set()

    def finish_now(self) -> bool:
        """End the job, and deliver what it has. False if a file could not be written."""
        if (job := self._job) is None:
            return True
        if not job.writes:
            self.stop()
        self._finish(job)
        return not (job.writes and job.has_failed)

    def _tell(self, doing: str, share: float) -> None:
        if self._job:
            self.progressed.emit(doing, share)

    def _pass_on(self, value: object) -> None:
        if self._job and self._on_offer:
            self._on_offer(value)

    def _note_end(self) -> None:
        if self._job and self.sender() is self._job:
            self._finish(self._job)

    def _finish(self, job: Job) -> None:
        job.wait()
        self._job = None
        if job.error is None:
            self._on_done(job.value)
        elif job.has_failed:
            self.failed.emit(job.error)
        self.busy_changed.emit(self.is_busy)
