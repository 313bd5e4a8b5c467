"""What every model offers: performance as a function of an allocation."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from bcap_core.measures import Evaluation
from bcap_core.network import Network


class Model(ABC):
    """One network's performance under any servers and buffers, listed as its stations are."""

    takes_unlimited: ClassVar[bool] = False
    """Whether an entry may be never starved."""

    monotone: ClassVar[bool] = False
    """Whether one more server or buffer is known never to lower the throughput."""

    def __init__(self, network: Network) -> None:
        self.network = network

    @abstractmethod
    def evaluate(self, servers: Sequence[int], buffers: Sequence[int]) -> Evaluation:
        """All measures. The answer does not depend on earlier calls."""

    def throughput(self, servers: Sequence[int], buffers: Sequence[int]) -> float:
        """The throughput alone. A model may start from its last answer to get there sooner."""
        return self.evaluate(servers, buffers).throughput

    def estimate(self, servers: Sequence[int], buffers: Sequence[int]) -> float:
        """A cheap throughput to steer by, for an allocation near the last one in `throughput`."""
        return self.throughput(servers, buffers)
