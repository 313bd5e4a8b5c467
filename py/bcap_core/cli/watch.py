"""Running jobs behind a progress bar, so that Ctrl-C keeps the best answer so far."""

import io
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, redirect_stdout
from threading import Timer
from typing import Self, TypeVar

from bcap_core.cli.terminal import number, remark
from bcap_core.jobs import Job, finish

T = TypeVar("T")

PATIENCE = 3.0
"""Where there is no terminal for a bar, a step announces itself after so many seconds."""


class Watch:
    """Runs a command's jobs. After Ctrl-C the command prints what it has, and is then ended."""

    def __init__(self) -> None:
        self.interrupted = False
        self.subject = ""
        """Goes before what is said of a step, where a command has several alike."""
        self.preview: Callable[[], None] | None = None
        """Prints the answer as it stands, which a terminal shows under the bar."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if self.interrupted and kind is None:
            raise KeyboardInterrupt(
                "Interrupted: this is unfinished, and only the best answer so far."
            )

    def run(self, label: str, job: Job[T]) -> T:
        """A job's answer, or its latest one if it is interrupted."""
        latest: list[T] = []
        try:
            with closing(job), _progress_bar(self.subject + label, self.preview) as show:

                def note(interim: T) -> None:
                    latest[:] = [interim]
                    show(interim)

                return finish(job, note)
        except KeyboardInterrupt:
            if not latest:
                raise
            self.interrupted = True
            return latest[0]

    def run_optional(self, label: str, job: Job[T]) -> T | None:
        """Like `run`, for a later step that the command can print an answer without."""
        if not self.interrupted:
            try:
                return self.run(label, job)
            except KeyboardInterrupt:
                self.interrupted = True
        return None


@contextmanager
def _progress_bar(
    label: str, preview: Callable[[], None] | None
) -> Iterator[Callable[[object], None]]:
    if not sys.stderr.isatty():
        timer = Timer(PATIENCE, remark, [f"{label}... Ctrl-C prints the answer so far."])
        timer.daemon = True
        timer.start()
        try:
            yield lambda _: None
        finally:
            timer.cancel()
        return
    from rich.console import Console, RenderableType
    from rich.progress import Progress, TextColumn, TimeElapsedColumn
    from rich.text import Text

    with redirect_stdout(io.StringIO()) as printed:
        if preview:
            preview()

    class Bar(Progress):
        def get_renderables(self) -> Iterable[RenderableType]:
            yield from super().get_renderables()
            if preview:
                yield Text(printed.getvalue().rstrip(), no_wrap=True)

    columns = (*Progress.get_default_columns()[:3], TimeElapsedColumn())
    figures = TextColumn("{task.fields[figures]}")
    console = Console(stderr=True)
    with Bar(*columns, figures, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=1, figures="")
        yield lambda interim: bar.update(
            task, completed=getattr(interim, "progress", None), figures=_brief(interim)
        )


def _brief(interim: object) -> str:
    figures = ((name, getattr(interim, name, None)) for name in ("objective", "throughput"))
    return "  ".join(f"{name} {number(value)}" for name, value in figures if value is not None)
