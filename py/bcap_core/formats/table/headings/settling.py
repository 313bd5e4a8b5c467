"""Which columns are used, once all are known; and the questions about those in doubt."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from bcap_core.errors import Place, ScenarioError, listed, nearest
from bcap_core.formats.questions import Inquiry
from bcap_core.formats.table.headings import trades
from bcap_core.formats.table.headings.columns import CHOSEN, Column, ask_meaning, is_result
from bcap_core.formats.table.headings.heading import (
    BY_UNIT,
    DECLARED,
    GUESS,
    HINT,
    TRADE,
    stem,
    words_in,
)
from bcap_core.formats.table.headings.meanings import (
    ARRIVALS,
    MEANINGS,
    REPEATABLE,
    ROOM,
    SERVICE,
    UNUSED,
    rivals_of,
)
from bcap_core.formats.table.next_column import Names
from bcap_core.formats.vocabulary import COLUMNS
from bcap_core.scenario import limits

_WITH_SERVERS = re.compile(r"(?<!not )\b(incl|with |plus |counting)")
_POOLED = re.compile(r"\b(?:total|combined|pooled|all|per station)\b")
_DOWNSTREAM = re.compile(r"\b(?:after|downstream|output|outgoing)\b")
_EQUIPMENT = re.compile(rf"\b(?:{trades.EQUIPMENT})(?:e?s)?\b")
_OUTPUT = re.compile(r"\b(?:max|capacity|output|throughput|target|tgt|rate|speed|%)")
_FAILED = ("scrap", "rework")
_OF_REPAIRS = ("mttr", "repair_rate", "availability", "downtime")
_OF_FAILURES = ("mtbf", "failure_rate", "availability", "downtime")
_OPTIONAL = (*ROOM, "mtbf", "mttr")
_SEATS = re.compile(r"(?:seats|chairs)\b")
_STANDARD = re.compile(r"std\.? [a-z]+", re.IGNORECASE)
_RANGE = ("shortest_time", "longest_time")


def settle_name(columns: Sequence[Column]) -> Column | None:
    """The column of names: the best by its heading, or else the first that holds words."""
    named = [column for column in columns if column.meaning == "name"]
    filled = [column for column in named if column.texts] or named
    worded = [c for c in filled if c.rank < TRADE or not c.holds_numbers]
    spare = [c for c in columns if c.meaning == UNUSED and c.rank != CHOSEN and c.texts]
    spare = [c for c in spare if not c.holds_numbers or c is columns[0]]
    # An area or a department is the same in several rows.
    best = min(worded, key=lambda c: (c.rank >= TRADE and _repeats(c), c.rank), default=None)
    if best is None or (best.rank >= TRADE and _repeats(best)):
        fits = [c for c in spare if not _repeats(c) and c.said != trades.ASIDE]
        best = next(iter([*fits, *filter(None, [best]), *filled, *spare]), None)
    for column in named:
        column.meaning = UNUSED
    if best:
        best.meaning = "name"
    return best


def _repeats(column: Column) -> bool:
    return len(set(column.texts)) < len(column.texts)


class Settlement:
    """Settles the meanings of a table's columns, whose names and matrix are known."""

    def __init__(self, columns: Sequence[Column], inquiry: Inquiry, line: int | None) -> None:
        self.columns, self.inquiry, self.line = columns, inquiry, line

    def settle(self, names: Names) -> None:
        """Leave at most one column for each thing, and say what became of the others."""
        for column in self.columns:
            self._check_remarks(column, names)
        self._settle_standard()
        self._settle_guesses()
        self._settle_repeats()
        self._settle_rivals()
        self._settle_service()
        self._settle_dependents()
        for column in self._spare():
            self._ask_about_spare(column)
        self._refuse_missing()
        spare = [c for c in self.columns if c.meaning == UNUSED and not c.is_asked]
        if titles := [c.heading or f"column {c.letter}" for c in spare if c.rank != CHOSEN]:
            opening = "This column is" if len(titles) == 1 else "These columns are"
            self.inquiry.note(f"{opening} not used: {listed(titles, 30)}.", self.line)

    def _using(self, *meanings: str) -> list[Column]:
        return [c for c in self.columns if c.meaning in meanings and (c.texts or c.rank < TRADE)]

    def _spare(self) -> list[Column]:
        unused = (c for c in self.columns if c.meaning == UNUSED or c.rank == CHOSEN)
        return [c for c in unused if c.texts and not c.is_asked and not is_result(c)]

    def _ask(
        self,
        column: Column,
        text: str,
        meanings: Sequence[str],
        assumed: str | None,
        cure: str = "",
    ) -> None:
        text = f"The column {column.title} {text}"
        ask_meaning(column, self.inquiry, text, meanings, assumed, cure=cure, line=self.line)

    def _check_remarks(self, column: Column, names: Names) -> None:
        """Look for words and units in a heading that go against its meaning."""
        text, said = column.heading[:100].casefold().replace("_", " "), column.said
        if column.meaning == UNUSED and column.rank != CHOSEN:
            return
        if column.heading in trades.RESULTS and column.holds_numbers and column.rank != CHOSEN:
            column.meaning = UNUSED if column.meaning != "name" else "name"
        elif said == "service_rate" and _POOLED.search(text):
            cure = "Give the rate of one, and name it service_rate."
            self._ask(column, "may be for all servers together.", ("total_rate", said), None, cure)
        elif said == "buffers" and _DOWNSTREAM.search(text) and column.rank != CHOSEN:
            column.meaning = "buffer_after"
        elif said == "buffers" and _WITH_SERVERS.search(text):
            self._ask_capacity(column)
        elif said in ("buffers", "arrival_rate") and _is_measure(column):
            self._ask(column, "may not count jobs, by its unit.", (said,), said)
        elif said == "failure_rate" and not (column.unit or self._using(*_OF_REPAIRS)):
            self._ask(column, "may be the share of jobs that fail.", _FAILED, UNUSED)
        elif column.rank >= TRADE and self._is_half_a_breakdown(column):
            text = "is not used: breakdowns need both how often, and for how long."
            self._ask(column, text, (said,), UNUSED)
        elif said == "capacity":
            self._settle_capacity(column)
        elif said in ("next", "previous") and column.rank >= TRADE:
            words = {
                word
                for cell in column.texts[:50]
                for word in (cell, *re.split(r"\s*[,;|:/(]\s*|\s*[\d.,]+ ?%\s*", cell[:200]))
            }
            if column.texts and not any(map(names.find, words)):
                self._ask(column, "names no station. Does it give the routes?", (said,), UNUSED)
            elif column.texts:
                column.rank = TRADE
        elif said == "arrival_rate" and column.unit and not column.unit.is_rate:
            self._ask(
                column, "has the unit of a time.", ARRIVALS, said if column.rank < TRADE else None
            )
        elif column.unit and said == ("service_time" if column.unit.is_rate else "service_rate"):
            named, unit = ("time", "rate") if column.unit.is_rate else ("rate", "time")
            problem = f"is named as a {named}, but its unit is that of a {unit}."
            # "Service rate (min)" may be short for "per minute".
            is_short = (
                named == "rate" and 0 <= column.rank < TRADE and not re.search("/|per ", text)
            )
            meanings, cure = (f"service_{unit}", said), "Correct one of them."
            self._ask(column, problem, meanings, said if is_short else None, cure)

    def _is_half_a_breakdown(self, column: Column) -> bool:
        others = {"mttr": _OF_FAILURES, "failure_rate": _OF_REPAIRS}.get(column.said)
        return bool(others and column.texts and not self._using(*others))

    def _settle_capacity(self, column: Column) -> None:
        if column.unit and column.unit.is_rate:
            if column.rank != CHOSEN:
                column.meaning = UNUSED
            if not [c for c in self._using(*SERVICE) if c is not column]:
                text = "may be for one server, or for all together."
                self._ask(column, text, ("total_rate", "service_rate"), None, "Say which.")
            column.said = trades.ASIDE
        elif any(c.texts for c in self._using("buffers", "buffer_after") if c is not column):
            if column.rank != CHOSEN:
                column.meaning = UNUSED
            if self._using("servers"):
                column.said = trades.ASIDE
            else:
                self._ask_servers(column, None)
        else:
            self._ask_capacity(column)

    def _ask_capacity(self, column: Column) -> None:
        meanings = ("buffers", "capacity")
        has_servers = [c for c in self._using("servers") if c is not column]
        self._ask(
            column,
            "is ambiguous: a capacity may or may not count the servers.",
            meanings if has_servers else ("servers", *meanings),
            None,
            'Name it "buffers" and give the waiting places only, servers not included.',
        )

    def _ask_servers(self, column: Column, assumed: str | None) -> None:
        cure = 'If it is, name it "servers". If not, add a column "servers".'
        self._ask(
            column, "may be the number of servers.", ("servers", *self._lacking()), assumed, cure
        )

    def _settle_standard(self) -> None:
        """In work study, "Std mins" is the standard time, and no deviation."""
        for column in self._using("service_sd"):
            if column.unit and _STANDARD.fullmatch(column.heading):
                meanings = ("service_time", "service_sd")
                assumed = meanings[bool(self._using(*SERVICE))]
                self._ask(column, "may be a standard time, or a deviation.", meanings, assumed)

    def _settle_repeats(self) -> None:
        """Numbered columns, such as "Pupil 1" to "Pupil 5", whose mean is the service time."""
        run = [c for c in self._spare() if c.rank != CHOSEN and c.heading[-1:].isdecimal()]
        means = [column.numbers() for column in self._using("service_time")]
        if len(run) < 3 or not means or not _is_trade(self.columns):
            return
        rows = list(zip(*(column.numbers() for column in run), strict=False))
        if len(rows) == len(means[0]) > 0 and all(
            math.isclose(sum(row) / len(row), mean, rel_tol=0.02)
            for row, mean in zip(rows, means[0], strict=True)
        ):
            for column in run:
                column.meaning, column.rank = "observation", TRADE

    def _settle_guesses(self) -> None:
        """A meaning that only part of a heading bears out is assumed only where one is needed."""
        guessed = [c for c in self.columns if c.rank >= GUESS and c.meaning not in (UNUSED, "name")]
        meanings = [column.meaning for column in guessed]
        is_whole = not _is_trade(c for c in self.columns if c.rank < GUESS) and all(
            any(c.rank < TRADE for c in self._using(*each)) for each in (ARRIVALS, SERVICE)
        )
        has_servers = bool(self._using("servers"))
        for column in guessed:
            column.meaning = UNUSED
        for column, meaning in sorted(zip(guessed, meanings, strict=True), key=_surest_first):
            if meaning in (*_RANGE, "likeliest_time"):
                column.meaning = meaning
            elif meaning == "buffers" and column.rank == HINT and not has_servers:
                column.said = UNUSED  # "Spaces" may as well be the servers.
            elif column.texts and meaning in MEANINGS:
                self._ask_guess(column, meaning, is_whole)

    def _ask_guess(self, column: Column, meaning: str, is_whole: bool) -> None:
        """A table that `is_whole` under the fields' own names gains no buffers or stops."""
        is_free = not self._using(*rivals_of(meaning)) and not (is_whole and meaning in _OPTIONAL)
        needed = (*SERVICE, *ARRIVALS, *ROOM, "servers", "mtbf", "mttr", "service_sd", "cv")
        meanings: tuple[str, ...] = (meaning,)
        if meaning == "service_rate":
            meanings = (meaning, "total_rate", "arrival_rate", "scenario_target_throughput")
            is_output = _OUTPUT.search(" ".join(words_in(column.heading)))
            if not (is_free or is_output or self._using(*ARRIVALS)):
                meaning, is_free = "arrival_rate", True
        elif meaning == "service_time" and not is_free:
            meanings = (meaning, "extra_time")
        elif meaning == "servers" and not self._using(*ROOM):
            meanings = (meaning, "buffers")
        label = MEANINGS[meaning].label.lower()
        assumed = meaning if is_free and meaning in needed else UNUSED
        self._ask(column, f"may give the {label}.", meanings, assumed)

    def _settle_rivals(self) -> None:
        """Of several columns for one thing, keep the one whose heading is the surest."""
        for group in dict.fromkeys(
            rivals_of(c.meaning) for c in self.columns if c.meaning != UNUSED
        ):
            rivals = [c for c in self.columns if c.meaning in group]
            rivals.sort(key=lambda c: (not c.texts, min(c.rank, TRADE), self._preference(c)))
            best, *others = rivals
            for other in others:
                self._settle_rival(best, other)

    @staticmethod
    def _preference(column: Column) -> tuple[bool, bool, int]:
        """Beds come before nurses, and a cycle time before any other time."""
        words = " ".join(words_in(column.heading))
        is_staff = column.meaning == "servers" and not _EQUIPMENT.search(words)
        is_whole = bool(re.search(r"cycle|\bc / t|\bct\b|aht|handl", words))
        return is_staff or column.meaning == "likeliest_time", not is_whole, column.rank

    def _settle_rival(self, best: Column, other: Column) -> None:
        is_same = other.meaning == best.meaning
        is_declared = 0 <= best.rank <= other.rank < TRADE
        if (
            is_same
            and other.meaning in REPEATABLE
            and not (is_declared and best.heading != other.heading and best.meaning == "next")
        ):
            return
        if is_declared and not is_same and other.meaning in COLUMNS:
            return  # Each row may use another form.
        meaning, other.meaning = other.meaning, UNUSED
        is_own = MEANINGS[meaning].version > 1 and best.rank == 0
        if (
            not other.texts
            or is_own
            or meaning == "likeliest_time"
            or best.rank == CHOSEN != other.rank
        ):
            other.said = trades.ASIDE
            return
        if is_declared or other.rank == CHOSEN:
            message = (
                f"The columns {best.title} and {other.title} both give {meaning}. "
                "Remove or rename one of them."
            )
            other.is_asked = True
            self.inquiry.refuse(ScenarioError(message, Place(field=meaning)), self.line)
        else:
            label = MEANINGS[meaning].label.lower()
            meanings = (meaning, "extra_time") if meaning == "service_time" else (meaning,)
            if meaning == "servers" and not self._using(*ROOM):
                meanings = (meaning, "buffers")
                if _SEATS.match(other.heading.casefold()) and best.rank >= TRADE:
                    self._ask(other, "may be for those who wait.", meanings[::-1], "buffers")
            self._ask(other, f"may give the {label}, in place of {best.title}.", meanings, UNUSED)

    def _settle_service(self) -> None:
        if len(observed := self._using("observation")) == 1:
            observed[0].meaning = UNUSED if self._using(*SERVICE) else "service_time"
        for column in self._using("takt"):
            if not self._using(*SERVICE):
                text = "is the only time, so it may be each station's own."
                self._ask(column, text, ("service_time", "takt"), "service_time")
            elif len(set(column.texts)) > 1 or self._using("scenario_target_throughput"):
                self._ask(column, "gives no single target.", ("service_time",), UNUSED)
            elif self._using(*ARRIVALS) and column.rank != CHOSEN:
                self._ask(column, "may be the pace to reach.", ("takt",), UNUSED)
        for column in self._using("extra_time"):
            # A handle time includes the wrap-up, and a talk time does not.
            service = " ".join(w for c in self._using(*SERVICE) for w in words_in(c.heading))
            if "talk" not in service:
                text = "may be part of the service time already."
                self._ask(column, text, ("extra_time",), UNUSED)

    def _settle_dependents(self) -> None:
        """Some columns say nothing without another."""
        needs = {
            "probability": ("next",),
            "rework_to": ("rework",),
            **dict.fromkeys(_RANGE, ("likeliest_time",)),
        }
        for meaning, others in needs.items():
            for column in self._using(meaning):
                if not self._using(*others) and column.rank != CHOSEN:
                    column.meaning = UNUSED
                    column.said = trades.ASIDE if meaning in _RANGE else column.said
        for column in self._using("availability", "downtime"):
            if self._using("mtbf", "failure_rate") and self._using("mttr", "repair_rate"):
                column.said = trades.ASIDE

    def _ask_about_spare(self, column: Column) -> None:
        """No column of numbers is passed over without a question."""
        if column.rank == CHOSEN and column.said in MEANINGS and column.said != "name":
            return
        close = self._misspelt(column)
        if close and MEANINGS[close].version == 1:
            cure = "If it holds something else, give it a name less like that."
            self._ask(column, f'is unknown. Did you mean "{close}"?', (close,), None, cure)
        elif not column.holds_numbers or self._counts_rows(column):
            return
        elif close:
            self._ask(column, f'is unknown. If it means "{close}", rename it.', (close,), UNUSED)
        elif column.said == trades.OPENING:
            if len(set(column.texts)) > 1 or not column.unit or not self._using(*SERVICE):
                text = "seems to give working hours. All stations are taken to have the same."
                self._ask(column, text, self._lacking(), UNUSED)
        elif column.said == trades.NOT_MODELLED:
            text = "is not part of the model, unless its effect is in the service time."
            is_time = column.unit and not column.unit.is_rate
            is_batch = re.search("batch|lot", column.heading, re.IGNORECASE)
            time = "extra_time" if self._using(*SERVICE) else "service_time"
            self._ask(column, text, (time,) if is_time else ("batch",) if is_batch else (), UNUSED)
        elif self._may_be_servers(column):
            words = words_in(column.heading)
            is_noun = len(words) == 1 and re.fullmatch(trades.STAFF, words[0])
            is_count = not column.heading.isascii() or any(
                re.fullmatch(r".*[^s]s|#|no|number|count|qty", word) for word in words
            )
            is_traded = _is_trade(self.columns)
            self._ask_servers(column, None if is_count or is_noun or is_traded else UNUSED)
        elif column.said == "probability":
            self._ask(column, "holds shares, but no column says where to.", ("scrap",), UNUSED)
        elif column.said not in MEANINGS or (column.said == "name" and column.numbers()):
            is_share = all("%" in text for text in column.texts) or (
                max(column.numbers(), default=1) < 1
            )
            meanings = _FAILED if is_share and self._using(*SERVICE) else self._lacking()
            self._ask(column, "holds numbers, but its heading is unknown.", meanings, UNUSED)

    def _counts_rows(self, column: Column) -> bool:
        """Further right than the service, 5, 10, 15, 20 are more likely amounts."""
        is_left = all(column.index < service.index for service in self._using(*SERVICE))
        return is_left and _is_sequence(column.numbers())

    def _lacking(self) -> list[str]:
        usual = ("service_time", "arrival_rate", "servers", "buffers")
        return [meaning for meaning in usual if not self._using(*rivals_of(meaning))]

    def _may_be_servers(self, column: Column) -> bool:
        numbers = column.numbers()
        has_servers = any(c is not column for c in self._using("servers"))
        is_count = bool(numbers) and all(n == int(n) and 1 <= n <= limits.SERVERS for n in numbers)
        is_free = column.said in (UNUSED, "name") and not (column.unit and not column.unit.is_rate)
        is_free &= not trades.MEASURE.search(column.heading[:100])
        is_free &= not re.search(
            rf"\b(?:{trades.JOBS}|visit)s\b", column.heading[:100].casefold().replace("units", "")
        )
        return is_count and is_free and not has_servers and bool(self._using(*SERVICE))

    def _misspelt(self, column: Column) -> str | None:
        typed = stem(column.heading)
        if typed in DECLARED or column.said != UNUSED:
            return None
        used = {c.meaning for c in self.columns if c is not column}
        missing = {k: m for k, (m, _) in DECLARED.items() if used.isdisjoint(rivals_of(m))}
        close = nearest(typed, missing, cutoff=0.85)
        return missing[close] if close else None

    def _refuse_missing(self) -> None:
        waiting = {q.options[0].value for q in self.inquiry.questions if q.standing == "open"}
        unknown = [c.heading for c in self.columns if c.meaning == UNUSED and c.heading]
        others = f" These columns are unknown: {listed(unknown)}." if unknown else ""
        needed = {
            "service_rate": 'a column "service_rate" (jobs per time unit for one server) or '
            '"service_time" (the mean time for one job)',
            "name": 'a column "name", with a name for each station',
        }
        for field, what in needed.items():
            is_measured = field == "service_rate" and self._using("observation")
            if not (self._using(*rivals_of(field)) or is_measured) and waiting.isdisjoint(
                rivals_of(field)
            ):
                error = ScenarioError(f"The table needs {what}.{others}", Place(field=field))
                self.inquiry.refuse(error, self.line)


def _surest_first(guess: tuple[Column, str]) -> tuple[bool, int]:
    """A bare rate beside a service time is more likely the arrivals, so it is settled last."""
    return guess[1] == "service_rate" and guess[0].rank >= BY_UNIT, guess[0].rank


def _is_trade(columns: Iterable[Column]) -> bool:
    return any(column.is_trade for column in columns)


def _is_measure(column: Column) -> bool:
    """Whether a declared heading is in metres, or a buffer's in days."""
    is_time = column.said == "buffers" and column.unit is not None
    return 0 <= column.rank < TRADE and (is_time or bool(trades.MEASURE.search(column.heading)))


def _is_sequence(numbers: Sequence[float]) -> bool:
    """Whether the numbers only count the rows, as 1, 2, 3 or 10, 20, 30 do."""
    steps = {after - before for before, after in pairwise(numbers)}
    return len(numbers) > 3 - (steps == {10}) and len(steps) == 1 and steps <= {1, 5, 10, 100}
