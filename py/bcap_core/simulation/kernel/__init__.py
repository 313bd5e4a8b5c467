"""The simulator's inner loops: plain Python that is also compiled to WebAssembly.

So that the compiler can take it, and a seed gives the same run however it is run:

- All state is in the records of `state`. Nothing is allocated, and nothing is raised.
- Floats meet only + − × ÷ and `sqrt`. `arithmetic` has `exp` and `log` built from those.
- Compiled integers wrap at 64 bits, so any that may grow is masked before it is used.
- Only the functions in `ENTRY_POINTS` are called from outside. Each takes its record and two
  floats, and returns a float.
"""

from collections.abc import Callable

from bcap_core.simulation.kernel.events import advance, advance_plain, advance_timed
from bcap_core.simulation.kernel.line import advance_line

ENTRY_POINTS: tuple[Callable[..., float], ...] = (
    advance,
    advance_plain,
    advance_timed,
    advance_line,
)
