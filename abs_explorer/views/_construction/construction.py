"""Building full-size designs, and taking them to and from files."""

import time
from functools import partial
from typing import Any

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design, record_of
from abs_explorer._construction.build import construct
from abs_explorer._files.values import ranked_by_use
from abs_explorer._formats.writing import WRITERS
from abs_explorer._runtime.cores import spare_cores
from abs_explorer._theory.channels import AWGN, BEC, BSC, Channel, describe
from abs_explorer._theory.structure import FAMILY_NAMES
from abs_explorer.views._kit import controls, markup
from abs_explorer.views._kit.inputs.files import Files
from abs_explorer.views._kit.inputs.given import check_design
from abs_explorer.views._kit.job import Job, Run
from abs_explorer.views._kit.sharing.prepared import prepared
from abs_explorer.views._kit.view import View

from .charts import DesignCharts

_CHANNELS = {"awgn": "Gaussian noise", "bsc": "Bit flips (BSC)", "bec": "Erasures (BEC)"}
_QUANTIZERS = {
    "draft": "Draft",
    "standard": "Standard",
    "fine": "Fine",
    "paper": "The paper's grid",
}
_FORMATS = {
    "json": "abs-explorer JSON",
    "authors": "The authors' text",
    "aff3ct": "AFF3CT order (polar)",
}
_ENDINGS = {"json": "json", "authors": "txt", "aff3ct": "pc"}

LONGEST = {"exact": 2**16, "draft": 2**14, "standard": 2**13, "fine": 2**11, "paper": 2**10}
"""The largest n that a page builds, for each method."""


class Construction(View):
    """Build a polar and an ABS design side by side, or inspect your own ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        self.designs = [] if design is None else [check_design(design, layers=False)]
        super().__init__()
        self._source = "your design" if design else ""
        self._code: Code | None = None
        self._built: tuple[Any, ...] | None = None
        self._finished, self._seconds = False, 0.0
        building = self._use_controls
        self.kind = self.setting("channel", controls.choice("Channel", _CHANNELS, "awgn"), building)
        self.noises = {
            "awgn": self.setting(
                "ebn0", controls.slider("Eb/N0 in dB", 2.0, -5.0, 10.0, 0.25), building
            ),
            "bsc": self.setting(
                "p", controls.slider("Flip probability", 0.06, 0.0, 0.5, 0.01), building
            ),
            "bec": self.setting(
                "eps", controls.slider("Erasure probability", 0.35, 0.0, 1.0, 0.01), building
            ),
        }
        self.quantizer = self.setting(
            "quantizer", controls.choice("Quantizer", _QUANTIZERS, "draft"), building
        )
        self.mu = self.setting(
            "mu", controls.choice("Grid cells", (64, 512, 4096, 8000), 512), building
        )
        lengths = [2**m for m in range(2, 17)]
        self.n = self.setting("n", controls.choice("Length n", lengths, 256), building)
        families = {family: FAMILY_NAMES[family] for family in ("abs", "abs+")}
        self.family = self.setting(
            "family", controls.choice("Polar against", families, "abs"), building
        )
        self.rate = self.setting("rate", controls.slider("Rate k/n", 0.5, 0.05, 0.95, 0.05))
        self.job, self.charts, self.story = (
            Job(self, "Stopped before the design was finished."),
            DesignCharts(self),
            controls.html("note"),
        )
        self.again = self.button("Build with these settings", building, primary=True)
        self.files = Files(self, "design", _FORMATS, self._write, self._open)
        self.show(
            controls.panel(
                *(self.kind, *self.noises.values(), self.rate, self.n),
                *(self.family, self.quantizer, self.mu, self.again),
            ),
            controls.status(self.job, self.message, self.story),
            self.charts.box,
            self.files,
        )

    def _use_controls(self) -> None:
        self._source, self._built, self._code = "", None, None
        self.files.forget()

    def _open(self, name: str, loaded: Any) -> str:
        if isinstance(loaded, list):
            raise ValueError("the file holds results; open them in the lesson on simulation")
        code = loaded if isinstance(loaded, Code) else None
        design = ranked_by_use(code) if code else loaded
        self.designs, self._code = [check_design(design, LONGEST["exact"], layers=False)], code
        self._source = name
        self.job.cancel()
        return f"{name}: the figures above now show this {'code' if code else 'design'}."

    def _write(self, format: str) -> tuple[str, bytes]:
        """The design on the page. AFF3CT's format holds only the polar one."""
        if not self.designs:
            raise ValueError("There is no design to download yet.")
        if self._code:
            if format != "json":
                raise ValueError(
                    "A finished code does not rank its bits, so only JSON can hold it."
                )
            return f"code_{self._code.n}.json", WRITERS[format](record_of(self._code)).encode()
        design = self.designs[0 if format == "aff3ct" else -1]
        name = f"{design.family.replace('+', '_plus')}_{design.n}.{_ENDINGS[format]}"
        return name, WRITERS[format](record_of(design)).encode()

    def _method(self) -> str:
        return "exact" if self.kind.value == "bec" else self.quantizer.value

    def adjust(self) -> None:
        for kind, slider in self.noises.items():
            controls.set_visible(slider, kind == self.kind.value)
        controls.set_visible(self.quantizer, self._method() != "exact")
        controls.set_visible(self.mu, self._method() == "paper")
        longest = LONGEST[self._method()]
        controls.set_options(self.n, [2**m for m in range(2, longest.bit_length())], longest)

    def _channel(self) -> Channel:
        makers: dict[str, Any] = {
            "awgn": partial(AWGN, rate=self.rate.value),
            "bsc": BSC,
            "bec": BEC,
        }
        return makers[self.kind.value](self.noises[self.kind.value].value)

    def draw(self) -> None:
        mu = self.mu.value if self.quantizer.value == "paper" else None
        wanted = self.n.value, self._channel(), self.family.value, self.quantizer.value, mu
        if not self._source and wanted != self._built:
            self._built, self._finished = wanted, False
            self.job.start(partial(self._design, wanted), self._take, "Starting…", self._offer)
        self._offer()
        self._plot()

    def _design(self, wanted: tuple[Any, ...], run: Run) -> tuple[list[Design], float]:
        return prepared(("construction", wanted), partial(self._build, run, *wanted))

    def _build(
        self, run: Run, n: int, channel: Channel, family: str, quantizer: str, mu: int | None
    ) -> tuple[list[Design], float]:
        designs, started = [], time.monotonic()
        for index, name in enumerate(("polar", family)):

            def progress(size: int, fraction: float, index: int = index, name: str = name) -> None:
                run.progress(
                    (index + fraction) / 2, f"{FAMILY_NAMES[name]}: layer of size {size} of {n}"
                )

            how: dict[str, Any] = {"quantizer": quantizer, "mu": mu, "workers": spare_cores()}
            designs.append(construct(n, channel, name, progress=progress, **how))
        return designs, time.monotonic() - started

    def _take(self, built: tuple[list[Design], float]) -> None:
        (self.designs, self._seconds), self._finished = built, True
        self._plot()

    def _offer(self) -> None:
        """The button appears when the figures are not those of the controls, and nothing runs."""
        stale = bool(self._source) or not (self._finished or self.job.running)
        controls.set_visible(self.again, stale)
        controls.set_class(self.charts.box, "stale", not (self._source or self._finished))

    def _plot(self) -> None:
        if not self.designs:
            return
        design = self.designs[-1]
        k = len(self._code.information_set) if self._code else round(self.rate.value * design.n)
        self.charts.draw(self.designs, max(1, k))
        channel: Any = design.channel
        facts = f"n = {design.n}"
        if isinstance(channel, AWGN):
            facts += (
                f" for Gaussian noise at Eb/N0 = {markup.signed(channel.ebn0_db)} dB "
                f"(Es/N0 = {markup.signed(channel.esn0_db)} dB, σ = {channel.sigma:.3f})"
            )
        elif isinstance(channel, BEC | BSC):
            name, chance = describe(channel)
            facts += f" for a {name.upper()} with probability {chance:g}"
        elif channel:
            facts += " for a channel given as a table"
        capacity = f" The capacity is <b>{channel.capacity:.4f}</b>." if channel else ""
        if self._source or len(self.designs) == 1:
            self.story.value = (
                f"Showing {markup.escape(self._source or 'the last file')}: {facts}.{capacity}"
            )
        else:
            self.story.value = f"Built {facts} in {self._seconds:.1f} s.{capacity}"
