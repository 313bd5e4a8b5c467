"""What the package raises, and what it remarks on without refusing."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    """Where in the user's input something is. Parts that do not apply are None."""

    station: str | None = None
    route: tuple[str, str] | None = None
    field: str | None = None
    line: int | None = None
    column: int | None = None


class ScenarioError(ValueError):
    """Bad input. The message names the place and the cure; `place` is for editors."""

    def __init__(self, message: str, place: Place | None = None) -> None:
        super().__init__(message)
        self.place = place or Place()


class ConvergenceError(ArithmeticError):
    """A model's equations did not settle, so there is no number to trust."""
