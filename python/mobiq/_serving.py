"""Waits for a run, and meanwhile carries out its calls of the function and shows its progress."""

import contextvars
import functools
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from . import _native
from ._function import WrongValues, values_by_point, values_of_array
from .errors import Error, ModelError

# Python sees a signal only between waits.
WAIT_SECONDS = 0.05
# Every rank must have heard of an interruption before the calls under way fail.
SECONDS_TO_HEAR = 0.1
FAILED = "the model failed with"


class Server:
    def __init__(self, run: _native.Run, f: Callable[..., Any] | None, takes_arrays: bool) -> None:
        self.run, self.f = run, f
        self.evaluate = values_of_array if takes_arrays else values_by_point
        # By the text under which the engine knows them.
        self.exceptions: dict[str, BaseException] = {}
        self.threads: list[threading.Thread] = []
        # What would have ended one of those threads, such as SystemExit.
        self.stops: list[BaseException] = []

    def outcome(self, is_alone: bool) -> _native.Record:
        try:
            self.serve_until_over()
        except BaseException as stop:
            self.stop_and_save(stop, is_alone)
            raise
        for thread in self.threads:
            thread.join(WAIT_SECONDS)
        try:
            return self.run.outcome()
        except Error as error:
            if FAILED not in str(error):
                raise
            message = str(error)
        for text, exception in self.exceptions.items():
            if text in message:
                exception.add_note(f"mobiq: {message.replace(text, 'the function failed')}")
                raise exception
        raise ModelError(message)

    def serve_until_over(self) -> None:
        while not self.run.is_closed():
            if self.f and not self.threads and self.run.threads() > 1:
                self.start_threads()
            if self.threads:
                self.run.wait(WAIT_SECONDS)
                if self.stops:
                    raise self.stops[0]
            else:
                self.serve_one()
            self.show_progress()
        self.show_progress()

    def start_threads(self) -> None:
        def serve() -> None:
            try:
                while not self.run.is_closed():
                    self.serve_one()
            except BaseException as stop:
                self.stops.append(stop)

        for _ in range(self.run.threads()):
            context = contextvars.copy_context()
            self.threads.append(threading.Thread(target=context.run, args=[serve], daemon=True))
            self.threads[-1].start()

    def show_progress(self) -> None:
        if text := self.run.take_text():
            print(text, end="", file=sys.stderr, flush=True)

    def serve_one(self) -> None:
        call = self.run.take_call(WAIT_SECONDS)
        if call is None or self.f is None:
            return
        try:
            self.answer(call, self.f)
        except WrongValues as error:
            self.run.set_failure(call, str(error).encode(errors="backslashreplace"), True)
        except Exception as error:
            text = f"{FAILED} {type(error).__name__}: {error}"
            self.exceptions.setdefault(text, error)
            self.run.set_failure(call, text.encode(errors="backslashreplace"), False)
        self.run.finish(call)

    def answer(self, call: _native.Call, f: Callable[..., Any]) -> None:
        if (level := call.level) is not None:
            f = functools.partial(f, level=int(level) if level.is_integer() else level)
        outputs = call.outputs
        is_inspection = not outputs
        values = self.evaluate(f, np.asarray(call.take_nodes()), outputs)
        if is_inspection:
            self.run.set_outputs(call, outputs or [""] * values.shape[1])
        else:
            self.run.set_values(call, values)

    def stop_and_save(self, stop: BaseException, is_alone: bool) -> None:
        self.run.interrupt()
        self.run.wait(SECONDS_TO_HEAR)
        self.run.close()
        if is_alone and self.run.threads() == 0:
            # The model is still being set up, so there is nothing to save.
            return
        while not self.run.wait(WAIT_SECONDS):
            pass
        self.show_progress()
        with suppress(Error):
            self.run.outcome()
            stop.add_note("mobiq: if the run has an `output`, it is saved there for mobiq.resume")
