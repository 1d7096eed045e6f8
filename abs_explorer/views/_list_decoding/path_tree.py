"""The decoder's paths, with the bits from left to right and the likeliest on top."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from abs_explorer._codes.code import Code
from abs_explorer._decoding.readable.trace import TraceStep
from abs_explorer.views._kit import markup
from abs_explorer.views._kit.markup import shown
from abs_explorer.views._kit.picture import Point
from abs_explorer.views._kit.plotting.marks import note
from abs_explorer.views._kit.plotting.motion import gliding
from abs_explorer.views._kit.plotting.shapes import Sketch
from abs_explorer.views._kit.theme import Style

from .fates import Path, percent, probabilities, spelled

_LEFT, _TOP = 44, 46


def legend(list_size: int) -> list[tuple[str, str]]:
    """What the marks of a tree mean."""
    return [
        (markup.swatch(Style("", "accent")), "still in play"),
        *[(markup.span("soft", "○ "), "dead end")] * (list_size > 1),
        (markup.span("bad", "✕ "), "pruned"),
        (markup.patch("q", opacity=0.5), "sent path (unknown to the decoder)"),
    ]


class PathTree(Sketch):
    """The tree after ``steps``. Each column is ranked; what falls below row L is pruned.

    A tree with few rows and bits is ``large``, and writes its probability under each path.
    """

    def __init__(
        self,
        code: Code,
        list_size: int,
        sent: Path,
        steps: Sequence[TraceStep],
        chosen: Path,
        width: int,
    ) -> None:
        rows = min(2 * list_size, 2 ** len(code.information_set))
        self.large, self.chosen = rows <= 4 and code.mother_length <= 8, chosen
        self.row = (150 // rows + 16) if self.large else min(28, max(7, 280 // rows))
        super().__init__(
            max(width, _LEFT + 13 * (code.mother_length + 1)), _TOP + self.row * rows + 4
        )
        self.cell = (self.width - _LEFT) / (code.mother_length + 1)
        self.roomy = min(self.row, self.cell) >= 16.5
        self.hint_without_keys = (
            "The paths will appear here, from left to right."
            if self.roomy
            else "Each dot is a path. With a shorter list or code, each shows its calculation."
        )
        self.probabilities = probabilities(steps)
        self.places: dict[Path, Point] = {(): self._place(0, 0)}
        self.tips: dict[Path, str] = {}
        self.pruned: set[Path] = set()
        current: tuple[Path, ...] = ((),)
        for step in steps:
            if step.event == "prune":
                self.pruned |= set(current) - set(step.paths)
            elif step.event != "transform":
                self._rank(step)
            current = step.paths
        self.alive = {path[:length] for path in current for length in range(len(path) + 1)}
        self.newest = len(current[0]) if steps and steps[-1].event in ("fork", "frozen") else 0
        self._axes(code, list_size, rows, len(current[0]))
        trail = [
            self.places[sent[:at]]
            for at in range(code.mother_length + 1)
            if sent[:at] in self.places
        ]
        self.lines(
            [trail],
            "q",
            20 if self.roomy else 9,
            opacity=0.5,
            stroke_linejoin="round",
            stroke_linecap="round",
            part="sent",
            value=len(trail) - 1,
        )
        self._paths("accent")

    def _place(self, length: int, rank: int) -> Point:
        return _LEFT + self.cell * (length + 0.5), _TOP + self.row * (rank + 0.5) - 7 * self.large

    def _rank(self, step: TraceStep) -> None:
        for rank, index in enumerate(np.argsort(-step.log_probabilities, kind="stable").tolist()):
            path = step.paths[index]
            self.places[path] = self._place(len(path), rank)
            chance = percent(self.probabilities[path])
            self.tips[path] = f"Path {spelled(path)}: rank {shown(rank)}, probability {chance}"

    def _axes(self, code: Code, list_size: int, rows: int, decided: int) -> None:
        self.rect(
            _LEFT + self.cell * decided, 20, self.cell, self.height - 20, "panel", rx=4, centre=1
        )
        self.text(_LEFT, 8, "Bit i (bold: information, pale: frozen)", "start", font_size=13)
        information = set(code.information_set.tolist())
        for index in range(code.mother_length):
            forks = index in information
            label = shown(index) if self.cell >= 21 or index % 2 else "•" if forks else "·"
            self.text(
                self._place(index + 1, 0)[0],
                32,
                label,
                fill="ink" if forks else "soft",
                font_weight=700 if forks else None,
                font_size=13 if forks and self.cell > 28 else 11,
            )
        self.upright(8, _TOP + self.row * rows / 2, "Rank")
        for rank in range(rows):
            if self.row >= 14 or rank == 0 or shown(rank) % 8 == 0:
                self.text(_LEFT - 8, self._place(0, rank)[1], shown(rank), "end")
        if list_size < rows:
            y = _TOP + self.row * list_size
            self.lines([[(_LEFT, y), (self.width, y)]], "soft", stroke_dasharray="5 4")
            label = "Pruned below this line" if self.width > 440 else "Pruned"
            self.text(_LEFT + 4, y + 12, label, "start")

    def _paths(self, tone: str) -> None:
        edges, dots = defaultdict(list), defaultdict(list)
        for path, place in self.places.items():
            if path:
                edges[path in self.alive].append([self.places[path[:-1]], place])
            if path not in self.pruned:
                dots[path in self.alive].append(place)
        for alive, colour in ((False, "faint"), (True, tone)):
            self.lines(edges[alive], colour, 1.8 if alive else 1, part="alive" if alive else "dead")
            self.dots(dots[alive], colour, 5)
        arm = 6 if self.large else 4 if self.roomy else 2.5
        crosses = [
            [(x - arm, y - sign * arm), (x + arm, y + sign * arm)]
            for x, y in (self.places[path] for path in sorted(self.pruned))
            for sign in (1, -1)
        ]
        self.lines(crosses, "bad", 1.6, part="pruned", value=len(self.pruned))
        for path in self.tips if self.roomy else ():
            (x, y), (before, above) = self.places[path], self.places[path[:-1]]
            if len(path) == self.newest and not self.chosen:
                with gliding(self, before - x, above - y):
                    self._node(path, tone)
            else:
                self._node(path, tone)

    def _node(self, path: Path, tone: str) -> None:
        (x, y), alive, radius = self.places[path], path in self.alive, 12 if self.large else 8
        target = {"key": spelled(path), "tip": self.tips[path]}
        if path == self.chosen:
            self.circle(x, y, radius + 4, "none", stroke="ink", stroke_width=2)
        if path in self.pruned:
            self.circle(x, y, radius, "transparent", **target)
        else:
            outline = tone if alive else "faint"
            self.circle(x, y, radius, tone if alive else "page", stroke=outline, **target)
            self.text(x, y, path[-1], fill="page" if alive else "soft", font_size=radius + 3)
        if self.large and (self.cell > 60 or path not in self.pruned):
            chance = (
                percent(self.probabilities[path]) if self.probabilities[path] >= 1e-4 else "< 0.01%"
            )
            ink, size = (
                "ink" if alive else "soft",
                14 if self.cell > 60 else 12 if self.cell > 44 else 10,
            )
            note(self, x, y + 24, chance, tone=ink, font_size=size, font_weight=None)
