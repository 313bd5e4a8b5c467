"""What a reader asks about a file that can be read in several ways, and the user's answers."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

from bcap_core.errors import Place, ScenarioError, listed, quoted
from bcap_core.scenario.notices import Notice

_MOST_PROBLEMS = 50

Standing = Literal["open", "doubt", "default", "answered"]


@dataclass(frozen=True)
class Choices:
    """How to read a table. Each answers one kind of `Question`; see docs/tables.md."""

    sheet: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """A column's letter or heading, and its meaning or "unused"."""
    units: Mapping[str, str] = field(default_factory=dict)
    """A column's letter or heading, and its unit of time."""
    rows: Mapping[int, bool] = field(default_factory=dict)
    """A row's number, and whether it is a station."""
    hidden_rows: str | None = None
    repeats: str | None = None
    flow: str | None = None
    decimal_mark: str | None = None
    clock: str | None = None
    hours_per_shift: float | str | None = None
    hours_per_day: float | str | None = None
    days_per_week: float | str | None = None
    repair_time: float | str | None = None
    arrivals: float | str | None = None
    variability: float | str | None = None
    waiting_room: float | str | None = None
    target: float | str | None = None
    server_cost: float | str | None = None
    buffer_cost: float | str | None = None
    job_name: str | None = None
    """With the next two, the user's own words, in place of those in the headings."""
    server_name: str | None = None
    place_name: str | None = None


@dataclass(frozen=True)
class Option:
    """One answer to a question."""

    value: str
    label: str


@dataclass(frozen=True)
class Question:
    """A question that the field `choice` of `Choices` answers, for one `column` if it names one.

    An "open" question stops the reading. A "doubt" is about what the table says, and a "default"
    about what it leaves out; both go on with the assumed `answer`. Where any number is an answer
    too, `entry` says what number.
    """

    choice: str
    text: str
    options: tuple[Option, ...]
    answer: str | None
    standing: Standing
    column: str | None = None
    entry: str = ""
    place: Place = field(default_factory=Place)

    @property
    def assumption(self) -> str:
        """The question and the assumed answer, for a notice."""
        label = next((o.label for o in self.options if o.value == self.answer), self.answer)
        return f"{self.text} Assumed: {label}."


@dataclass(frozen=True)
class Problem:
    """A fault in a table. One that an answer would mend names that `choice`."""

    message: str
    place: Place
    choice: str | None = None


class TableError(ScenarioError):
    """All the problems of a table. The place is that of the first."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        first, count = self.problems[0], len(self.problems)
        numbered = " ".join(f"({n}) {each.message}" for n, each in enumerate(self.problems, 1))
        message = f"The table has {count} problems. {numbered}" if count > 1 else first.message
        super().__init__(message, first.place)

    def __reduce__(self) -> tuple[type["TableError"], tuple[tuple[Problem, ...]]]:
        return TableError, (self.problems,)


class Inquiry:
    """The questions, problems and notices that come up while one file is read."""

    def __init__(self, choices: Choices | None = None) -> None:
        self.choices = choices or Choices()
        self.questions: list[Question] = []
        self.problems: list[Problem] = []
        self.notices: list[Notice] = []
        self.warnings: list[Notice] = []
        self.row_word = "line"
        self.needs_look = False
        """Whether a default was assumed that the user should see before going on."""

    @property
    def is_full(self) -> bool:
        """Whether there are so many problems that more would help nobody."""
        return len(self.problems) >= _MOST_PROBLEMS

    def note(self, message: str, line: int | None = None) -> None:
        """Say how something was read."""
        self.notices.append(Notice(message, Place(line=line)))

    def warn(self, message: str, line: int | None = None) -> None:
        """Say that something may have been misread, where there is no answer to choose."""
        if (warning := Notice(message, Place(line=line))) not in self.warnings:
            self.warnings.append(warning)

    def refuse(
        self, error: ScenarioError, line: int | None = None, index: int | None = None
    ) -> None:
        """Record a problem in this line, and in the column with this index from 0, and go on."""
        column = None if index is None else index + 1
        error = error.at(line, column, self.row_word) if line else error
        problem = Problem(str(error), error.place)
        if not self.is_full and problem not in self.problems:
            self.problems.append(problem)

    @contextmanager
    def attempt(self, line: int | None = None, index: int | None = None) -> Iterator[None]:
        """Record a refusal as a problem, and go on after the block."""
        try:
            yield
        except ScenarioError as error:
            self.refuse(error, line, index)

    def ask(
        self,
        choice: str,
        text: str,
        options: Mapping[str, str],
        assumed: str | None = None,
        *,
        default: bool = False,
        entry: str = "",
        cure: str = "",
        place: Place | None = None,
    ) -> str | None:
        """The user's answer, or else the assumed one. With neither, `cure` ends the problem."""
        given = getattr(self.choices, choice)
        answer = assumed if given is None else str(given)
        if given is not None and answer not in options and not entry:
            message = f"{choice} cannot be {quoted(str(given))}. Choose from {listed(options)}."
            self.refuse(ScenarioError(message))
            given, answer = None, assumed
        standing: Standing = "default" if default else "doubt"
        standing = "open" if answer is None else standing if given is None else "answered"
        offered = tuple(Option(*option) for option in options.items())
        self.add(
            Question(choice, text, offered, answer, standing, None, entry, place or Place()), cure
        )
        return answer

    def add(self, question: Question, cure: str = "") -> None:
        """Record a question. An open one is a problem too."""
        self.questions.append(question)
        if question.standing == "open":
            line = question.place.line
            where = f" ({self.row_word.capitalize()} {line}.)" if line else ""
            message = f"{question.text} {cure}".strip() + where
            self.problems.append(Problem(message, question.place, question.choice))
