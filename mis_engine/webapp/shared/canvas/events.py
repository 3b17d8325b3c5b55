"""Events from a canvas, each handled once and in order."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mis_engine.utils.errors import InputError

CanvasEvent = dict[str, Any]


@dataclass
class Inbox:
    """How far one canvas's numbered events have been handled."""

    sender: str = ""
    number: int = 0
    problem: str = ""
    """The message of an event that was refused, until it has been shown."""

    def receive(self, batch: Any, handle: Callable[[CanvasEvent], None]) -> None:
        """Handle the events of a batch from outbox.js that are new."""
        if not isinstance(batch, dict):
            return
        if batch["sender"] != self.sender:
            self.sender, self.number = batch["sender"], 0
        for number, event in batch["events"]:
            if number > self.number:
                try:
                    handle(event)
                except InputError as problem:
                    self.problem = str(problem)
                except Exception:
                    self.number = number  # or the browser would resend the fault for ever
                    raise
                self.number = number
