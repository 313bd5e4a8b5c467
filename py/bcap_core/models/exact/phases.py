"""Service times as runs of exponential phases."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Coxian:
    """`count` phases in a row. Service may end before the last, which comes with `last_chance`."""

    count: int
    rate: float
    last_rate: float
    last_chance: float

    def rates(self, phase: int) -> tuple[float, float]:
        """The rates at which a server in this phase goes on to the next, and finishes."""
        if phase == self.count - 1:
            return 0.0, self.last_rate
        onward = self.last_chance if phase == self.count - 2 else 1.0
        return self.rate * onward, self.rate * (1 - onward)


def fit(rate: float, scv: float) -> Coxian:
    """The phases for a service rate and a positive s²: Tijms (2003), Appendix B.

    From s² = 1/2 up, two phases that also share the gamma distribution's third moment. Below
    that, a mixture of Erlang distributions with k − 1 and k phases, for 1/k ≤ s² < 1/(k − 1).
    """
    if math.isclose(scv, 1.0, rel_tol=1e-9):
        return Coxian(1, rate, rate, 1.0)
    if scv >= 0.5:
        root = math.sqrt((scv - 0.5) / (scv + 1))
        fast, slow = 2 * (1 + root), 3 / ((scv + 1) * (1 + root))
        return Coxian(2, fast * rate, slow * rate, slow * (1 - 1 / fast))
    count = math.ceil((1 - 1e-9) / scv)
    root = math.sqrt(max(count * (1 - (count - 1) * scv), 0.0))
    shorter = max((count * scv - root) / (1 + scv), 0.0)
    return Coxian(count, (count - shorter) * rate, (count - shorter) * rate, 1 - shorter)
