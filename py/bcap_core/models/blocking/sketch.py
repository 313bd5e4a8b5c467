"""Trial changes to solved nodes, which leave no trace."""

from dataclasses import fields
from operator import attrgetter

from bcap_core.models.blocking.graph import Link, Node

_SLOTS = {kind: [field.name for field in fields(kind)] for kind in (Node, Link)}
_READERS = {kind: attrgetter(*names) for kind, names in _SLOTS.items()}


class Sketch:
    """Restores every node that was touched on leaving the `with` block."""

    def __init__(self) -> None:
        self._saved: dict[Node | Link, tuple[object, ...]] = {}

    def __enter__(self) -> "Sketch":
        return self

    def __exit__(self, *_: object) -> None:
        for part, values in self._saved.items():
            for name, value in zip(_SLOTS[type(part)], values, strict=True):
                setattr(part, name, value)

    def touch(self, *nodes: Node) -> None:
        """Remember nodes and their routes before they change."""
        for node in nodes:
            parts: tuple[Node | Link, ...] = (node, *node.inputs, *node.outputs)
            for part in parts:
                if part not in self._saved:
                    self._saved[part] = _READERS[type(part)](part)
