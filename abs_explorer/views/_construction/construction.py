"""Building full-size designs, and taking them to and from files."""

import time
from functools import partial
from typing import Any, NamedTuple

from abs_explorer._codes.code import Code
from abs_explorer._codes.design import Design, record_of
from abs_explorer._construction.build import construct
from abs_explorer._files.values import ranked_by_use
from abs_explorer._formats.writing import WRITERS
from abs_explorer._runtime.cores import spare_cores
from abs_explorer._theory.channels import AWGN, BEC, BPSK, BSC, Channel, describe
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
_RATE_STEP = 0.05

LONGEST = {"exact": 2**16, "draft": 2**14, "standard": 2**13, "fine": 2**11, "paper": 2**10}
"""The largest n that a page builds, for each method."""


class _Shown(NamedTuple):
    """What the figures show, and so what Download gives."""

    designs: list[Design]
    source: str = ""
    """The name of a file, or of the user's argument; none for designs built here."""
    code: Code | None = None
    seconds: float = 0.0


def _facts(design: Design) -> str:
    """A design's length and channel."""
    channel, facts = design.channel, f"n = {design.n}"
    if isinstance(channel, BPSK):
        noise = "Gaussian noise" if isinstance(channel, AWGN) else "Rayleigh fading"
        return (
            f"{facts} for {noise} at Eb/N0 = {markup.signed(channel.ebn0_db)} dB "
            f"(Es/N0 = {markup.signed(channel.esn0_db)} dB, σ = {channel.sigma:.3f})"
        )
    if isinstance(channel, BEC | BSC):
        name, chance = describe(channel)
        return f"{facts} for a {name.upper()} with probability {chance:g}"
    return facts + " for a channel given as a table" * bool(channel)


class Construction(View):
    """Build a polar and an ABS design side by side, or inspect your own ``design``."""

    def __init__(self, design: Design | None = None) -> None:
        self._given = None if design is None else check_design(design, layers=False)
        super().__init__()
        self._shown = _Shown([])
        self._following = True
        """Whether the figures are to follow the controls, rather than keep a file."""
        self._stated_k: int | None = None
        """The k that a file states, until the reader moves the rate."""
        self._built: tuple[Any, ...] | None = None
        self._finished = False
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
        self.rate = self.setting(
            "rate", controls.slider("Rate k/n", 0.5, 0.05, 0.95, _RATE_STEP), self._use_rate
        )
        self.job, self.charts, self.story = (
            Job(self, "Stopped before the design was finished."),
            DesignCharts(self),
            controls.html("note"),
        )
        self.again = self.button("Build with these settings", building, primary=True)
        self.files = Files(self, "design", _FORMATS, self._write, self._open)
        self._begin()
        self.show(
            controls.panel(
                *(self.kind, *self.noises.values(), self.rate, self.n),
                *(self.family, self.quantizer, self.mu, self.again),
            ),
            controls.status(self.job, self.message, self.story),
            self.charts.box,
            self.files,
        )

    @property
    def designs(self) -> list[Design]:
        """The designs in the figures. The last is the one of interest."""
        return self._shown.designs

    def _begin(self) -> None:
        if self._given:
            self._keep(_Shown([self._given], "your design"))
        elif not self._following or not self._finished:
            self._following, self._built = True, None

    def reset(self) -> None:
        with self.guard():
            self.files.forget()
            self._begin()
        super().reset()

    def _use_controls(self) -> None:
        self._following, self._built = True, None
        self.files.forget()

    def _use_rate(self) -> None:
        self._stated_k = None

    def _keep(self, shown: _Shown) -> None:
        """Show a design or a code from elsewhere, at the rate that it states."""
        self.job.cancel()
        (design,), code = shown.designs, shown.code
        self._shown, self._following, self._stated_k = shown, False, None
        if code:
            self._stated_k, rate = len(code.information_set), code.rate
        elif isinstance(design.channel, BPSK):
            rate = design.channel.rate
            self._stated_k = round(rate * design.n)
        else:
            return
        self.rate.value = round(round(rate / _RATE_STEP) * _RATE_STEP, 2)

    def _open(self, name: str, loaded: Any) -> str:
        if isinstance(loaded, list):
            raise ValueError("the file holds results; open them in the lesson on simulation")
        code = loaded if isinstance(loaded, Code) else None
        design = ranked_by_use(code) if code else loaded
        self._keep(_Shown([check_design(design, LONGEST["exact"], layers=False)], name, code))
        rate = (
            "at its own rate"
            if self._stated_k is not None
            else "at the slider's rate, since it states none"
        )
        return f"{name}: the figures above now show this {'code' if code else 'design'}, {rate}."

    def _write(self, format: str) -> tuple[str, bytes]:
        """The design in the figures. AFF3CT's format holds only the polar one."""
        if not self.designs:
            raise ValueError("There is no design to download yet.")
        design, code = self.designs[0 if format == "aff3ct" else -1], self._shown.code
        if code and format != "json":
            raise ValueError("A finished code does not rank its bits, so only JSON can hold it.")
        content = WRITERS[format](record_of(code or design)).encode()
        stem = f"code_{code.n}" if code else f"{design.family.replace('+', '_plus')}_{design.n}"
        name = f"{stem}.{_ENDINGS[format]}"
        what = (
            f"the ({code.n}, {code.k}) code"
            if code
            else f"the {FAMILY_NAMES[design.family]} design with {_facts(design)}"
        )
        earlier = " That is the earlier one: the build for the present settings has not finished."
        self.files.message.say(f"{name} holds {what}.{earlier * self._outdated()}")
        return name, content

    def _outdated(self) -> bool:
        return self._following and not self._finished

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
        if self._following and wanted != self._built:
            self._built, self._finished = wanted, False
            self.job.start(partial(self._design, wanted), self._take, "Starting…", self._offer)
        self._offer()
        self._plot()

    def _design(self, wanted: tuple[Any, ...], run: Run) -> _Shown:
        return prepared(("construction", wanted), partial(self._build, run, *wanted))

    def _build(
        self, run: Run, n: int, channel: Channel, family: str, quantizer: str, mu: int | None
    ) -> _Shown:
        designs, started = [], time.monotonic()
        for index, name in enumerate(("polar", family)):

            def progress(size: int, fraction: float, index: int = index, name: str = name) -> None:
                run.progress(
                    (index + fraction) / 2, f"{FAMILY_NAMES[name]}: layer of size {size} of {n}"
                )

            how: dict[str, Any] = {"quantizer": quantizer, "mu": mu, "workers": spare_cores()}
            designs.append(construct(n, channel, name, progress=progress, **how))
        return _Shown(designs, seconds=time.monotonic() - started)

    def _take(self, built: _Shown) -> None:
        self._shown, self._finished, self._stated_k = built, True, None
        self._plot()

    def _offer(self) -> None:
        """The button appears when the figures are not those of the controls, and nothing runs."""
        stale = not self._following or not (self._finished or self.job.running)
        controls.set_visible(self.again, stale)
        controls.set_class(self.charts.box, "stale", self._outdated())
        self.rate.disabled = bool(self._shown.code) and not self._following

    def _plot(self) -> None:
        if not self.designs:
            return
        design, source = self.designs[-1], markup.escape(self._shown.source)
        k = self._stated_k or round(self.rate.value * design.n)
        self.charts.draw(self.designs, max(1, k))
        capacity = (
            f" The capacity is <b>{design.channel.capacity:.4f}</b>." if design.channel else ""
        )
        if source:
            self.story.value = f"Showing {source}: {_facts(design)}.{capacity}"
        else:
            self.story.value = f"Built {_facts(design)} in {self._shown.seconds:.1f} s.{capacity}"
