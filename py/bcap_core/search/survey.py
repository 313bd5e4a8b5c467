"""What each step at each station does to one design, as measured on the model."""

import math
from collections.abc import Iterable

from bcap_core.search import moves
from bcap_core.search.evaluator import Steps
from bcap_core.search.forecast import Option, loss
from bcap_core.search.judge import UNSOLVED, Judge, Trial
from bcap_core.search.space import Point

INTERACTION = 0.05
"""Effects count as adding up if their sum is off by less than this share."""


class Survey:
    """A menu of measured options for each group of stations, around the design `here`.

    Losses count down from the throughput `top`. The position `frozen`, if any, is left alone.
    """

    def __init__(self, judge: Judge, here: Trial, frozen: int | None) -> None:
        self.judge = judge
        self.space = space = judge.space
        self.here = here
        self.frozen = frozen
        self.wide = False
        self.menus: dict[moves.Group, list[Option]] = {}
        self.tried: dict[Point, Trial] = {}
        self.top = space.ceiling(space.upper)
        if space.unlimited:
            self.top = min(self.top, 3 * here.throughput)

    def options(self) -> list[Option]:
        return [option for menu in self.menus.values() for option in menu]

    def station_menus(self) -> list[list[Option]]:
        return [menu for group, menu in self.menus.items() if len(group) == 1]

    def guess(self, point: Point) -> Steps[Trial]:
        guess = self.tried[point] = yield from self.judge.guess(point, self.here.point)
        return guess

    def measure(self, group: moves.Group) -> Steps[None]:
        """Renew one menu."""
        here = self.here
        menu = self.menus[group] = []
        for step in moves.steps(self.space, here.point, group, self.wide):
            if any(v == self.frozen for v, _ in step):
                continue
            there = yield from self.guess(self.space.moved(here.point, step))
            if there.score != UNSOLVED:
                fall = loss(self.top, here.throughput) / loss(self.top, there.throughput)
                effects = round(there.throughput - here.throughput, 12), round(math.log(fall), 10)
                free_units = there.free_units - here.free_units
                cost = round(there.cost - here.cost, 8)
                menu.append(Option(step, frozenset(group), cost, free_units, effects))

    def measure_alike(self, sites: Iterable[int]) -> Steps[None]:
        """Renew the stations' menus, taking one station's for all that are like it."""
        classes = moves.alike(self.space, self.here.point)
        kinds = {k: members for members in classes for k in members}
        measured: dict[moves.Group, int] = {}
        for k in sites:
            twin = measured.setdefault(kinds.get(k, (k,)), k)
            if twin == k:
                yield from self.measure((k,))
                continue
            shift, group = 2 * (k - twin), frozenset((k,))
            self.menus[k,] = [
                Option(tuple((v + shift, change) for v, change in option.step), group, *option[2:])
                for option in self.menus[twin,]
            ]

    def adds_up(self) -> Steps[bool]:
        """Whether the stations' effects are independent, judged by taking many steps at once."""
        menus = self.station_menus()
        harms = [[option for option in menu if option.effects[0] < 0] for menu in menus]
        for offered in (menus, harms):  # each station's greatest gain, and then its mildest loss
            chosen = [max(menu, key=lambda option: option.effects) for menu in offered if menu]
            gains = sorted((option.effects[0] for option in chosen), key=abs)
            step = tuple(change for option in chosen for change in option.step)
            joint = yield from self.judge.trial(self.space.moved(self.here.point, step))
            error = joint.throughput - self.here.throughput - math.fsum(gains)
            # The largest effect is left out of the yardstick, or it would hide all the others.
            if not abs(error) < INTERACTION * math.fsum(map(abs, gains[:-1])):
                return False
        return True
