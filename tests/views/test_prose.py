"""The numbers in the lessons' text are computed here, and must appear there word for word."""

import re
from pathlib import Path

import nbformat
import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, construct, evaluate, gain, simulate, views
from abs_explorer._codes.design import polarization_level
from abs_explorer._construction import symbolic
from abs_explorer._construction.scaling import fit_exponent, unpolarized_fractions
from abs_explorer._construction.selection import choose
from abs_explorer._paper import claims
from abs_explorer._simulation.point import exact_interval
from abs_explorer.views._construction.merging import before_and_after
from abs_explorer.views._kit.theory.swaps import reed_muller
from abs_explorer.views._list_decoding import task as decoding_task
from abs_explorer.views._swap_scores.task import SCORES
from tests.views.probe import failed_frames, text

pytestmark = pytest.mark.slow

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"


def cells(name):
    return nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4).cells


def listed(values):
    return ", ".join(f"{value:g}" for value in values).replace("-", "−")


def polarization():
    first = 1 - (1 - 0.375) ** 2
    yield f"{first:.4f}, then {first**2:.4f}, then {first**4:.4f}"
    entropies = construct(1024, BEC(0.5), "polar").entropies
    assert np.mean(abs(entropies - 0.5) > 0.49) == pytest.approx(0.75, abs=0.01)
    yield "After ten layers about three quarters of the channels are perfect or useless"
    for n in (64, 1024):
        k = np.sum(np.sort(construct(n, BEC(0.5), "polar").entropies).cumsum() < 0.01)
        yield f"For length {n} it is k = {k}, a rate of {k / n:.3f}"


def layers():
    polar, best = (construct(16, BEC(0.5), family) for family in ("polar", "abs"))
    (a,), (b, c) = np.add(best.swaps[8], 1), np.add(best.swaps[16], 1)
    yield f"at {a} in the layer of size 8, and at {b} and {c} in the layer of size 16"
    yield f"from {polar.gamma:.5f} to {best.gamma:.5f}"
    old, new = best.layers[2].entropies_before, best.layers[2].entropies
    yield f"from {old[3]:.4f} and {old[4]:.4f} to {new[4]:.4f} and {new[3]:.4f}"
    assert evaluate(16, BEC(0.5), swaps={8: [1]}).entropies == pytest.approx(polar.entropies)
    assert polarization_level(reed_muller(16, 0.5)[1]) < best.gamma
    yield "It polarizes faster than ABS"
    greedy = construct(32, BEC(0.3))
    better = evaluate(32, BEC(0.3), swaps={8: [3], 16: [5, 9], 32: [3, 9, 13, 17, 23, 27]})
    assert better.layers[3].gamma > greedy.layers[3].gamma
    yield "The algorithm swaps at {} and {}".format(*np.add(greedy.swaps[16], 1))
    yield f"ends at {better.gamma:.5f} instead of {greedy.gamma:.5f}"


def swap_scores():
    chosen, best = choose(SCORES)
    yield f"the scores {listed(SCORES)}"
    yield f"M runs {listed(best)}, and the best set is {listed(np.flatnonzero(chosen) + 1)}"
    yield f"candidates 6 and 2, for a total of only {SCORES[5] + SCORES[1]:g}"
    for erasure in (0.1, 0.5, 0.77):
        _, q, _, s, _ = construct(4, BEC(erasure), "polar").layers[1].dbec[1]
        assert q == pytest.approx(s)
    scores = construct(16, BEC(0.5)).layers[-1].scores
    assert np.sum(scores > 1e-15) == 5
    yield f"total {scores[1::2].sum():.4f}, and candidates 3 and 5 total {scores[[2, 4]].sum():.4f}"
    assert len(symbolic.misprints()) == 1
    yield f"the paper's {sum(map(len, symbolic.PRINTED.values()))} formulas, and exactly one"


def scaling():
    def fractions(erasure, families=("polar", "abs")):
        return [unpolarized_fractions(construct(2**20, BEC(erasure), each)) for each in families]

    def exponents(curves, first=64, last=2**20):
        return [fit_exponent({n: f[n] for n in f if first <= n <= last})[0] for f in curves]

    *half, plus = fractions(0.5, ("polar", "abs", "abs+"))
    for n, printed in claims.UNPOLARIZED.items():
        assert half[0][n] == pytest.approx(printed[0], abs=1e-8)
        assert half[1][n] == pytest.approx(printed[1], rel=0.005 * (n > 8192), abs=1e-8)
    yield "matches up to $n = 8192$, and differs by less than 0.5% beyond"
    polar, own = (min(n for n in f if f[n] < 0.1) for f in half)
    yield f"{own} bits. The polar code needs {polar}"
    polar, own = exponents(half)
    yield f"μ = {polar:.2f} gives a factor of about {2**polar:.0f}"
    yield f"μ = {own:.2f} gives about {2**own:.0f}"
    yield f"from {polar:.2f} to {own:.2f}"
    yield "give {:.2f} for polar and {:.2f} for ABS".format(*exponents(half, 2, 64))
    yield "ε = 0.3 gives {:.2f} and {:.2f}".format(*exponents(fractions(0.3)))
    assert sum(plus[n] < half[1][n] for n in plus) > len(plus) / 2
    assert exponents([plus]) == pytest.approx([own], abs=0.05)


def encoding():
    code = construct(16, BEC(0.5)).code(8)
    weights = code.generator_matrix().sum(axis=1)
    yield f"The last bit has a row of weight {weights[-1]}."
    yield f"The lightest rows have weight {weights.min()}"
    assert code.encode([1, 1, 1, 1, 0, 0, 0, 0]).sum() == weights.min()
    yield "One is 11110000"
    design = construct(256, AWGN(2.0, 0.5), quantizer="draft")
    assert np.sort(design.code(128).row_weights)[:3].tolist() == [8, 8, 16]
    yield "the two rows of weight 8"
    light, barred = (
        simulate(
            design.code(128, min_row_weight=least), [1.5, 3], max_errors=None, max_frames=20_000
        )
        for least in (1, 16)
    )
    assert barred[0].fer > light[0].fer / 2
    assert barred[1].fer < light[1].fer / 4
    yield "choose 20,000 frames per point"
    yield "more than three quarters of the errors; at 1.5 dB it removes less than half"


def list_decoding():
    view = views.ListDecoder()

    def story(query):
        view.open_link(query)
        return text(view.story)

    assert "Decoded correctly. The CRC rejects" in text(view.story)
    assert "Decoded wrongly" in story("L=1")
    worst = np.argmin(view.source.llrs * (1 - 2.0 * view.source.codeword))
    assert "Decoded correctly" in story(f"edits={worst + 1}:0")
    yield "SC now decodes the frame"
    yield f"Set Frame to {decoding_task.FRAME}."
    yield re.search(r"pruned at bit \d+", story(f"edits=&L=4&frame={decoding_task.FRAME}"))[0]
    yield f"L = {next(size for size in range(1, 33) if 'correctly' in story(f'L={size}'))}."
    for size in (4, 32):
        assert "a longer list would not help" in story(f"frame=103&L={size}")
    yield "Set Frame to 103"


def construction():
    channel = AWGN(2.0, 0.5)
    for n in (1024, 2048):
        polar, own = (construct(n, channel, each, quantizer="draft") for each in ("polar", "abs"))
        worst = [np.sort(design.entropies)[3 * n // 8 : n // 2] for design in (polar, own)]
        assert (worst[1] < worst[0]).all()
        assert own.order[: n // 2].mean() > polar.order[: n // 2].mean() > n / 2
        assert len(own.swaps[n] + own.swaps[n // 2]) > sum(map(len, own.swaps.values())) / 2
    yield "Choose n = 1024, then 2048."
    yield "most swaps are made in the largest layers"
    yield "mostly late ones, with the swaps moving good bits further to the right"
    (exact, clusters), (_, grid) = (
        before_and_after(channel, 1, method, 125) for method in ("clusters", "paper")
    )
    assert grid.total < 125 / 2
    assert 3 * (clusters.entropy - exact.entropy) < grid.entropy - exact.entropy
    yield "leaves most of its cells empty"
    yield "$p = 0.05$. One use"
    yield f"It is {construct(16, BSC(0.05)).entropies.mean():.3f}, the same"
    draft, standard, paper = (
        construct(256, channel, quantizer=name, mu=mu).loss
        for name, mu in (("draft", None), ("standard", None), ("paper", 512))
    )
    yield "$n = 256$ and rate 0.5"
    yield "grid with 512 cells"
    yield f"About {draft:.3f} for Draft, {standard:.3f} for Standard and {paper:.3f} for the paper"
    assert construct(256, BEC(0.35)).loss == pytest.approx(0, abs=1e-12)
    yield "The loss is 0."


def simulation():
    yield f"0.1 dB is about {1 - 10**-0.01:.0%} of"
    frames = next(count for count in range(3000, 5000) if exact_interval(0, count)[1] < 0.001)
    yield "below a FER of 0.001"
    yield f"{frames:,} frames"
    assert (1 - exact_interval(0, frames)[1]) ** frames == pytest.approx(0.025)
    yield rf"a chance of 2.5%: $(1-p)^N = 0.025$, so $N \approx {-np.log(0.025):.1f}/p$"
    low, high = exact_interval(100, 10**6)
    yield f"100 errors give about ±{(high - low) / 2e-4:.0%}"

    view, curves = views.Simulation(), {}
    for variant in ("plain", "weighted", "crc"):
        view.open_link(f"variant={variant}")
        curves[variant] = [curve.points for curve in view.curves]
    near = [point for point in curves["plain"][0] if abs(point.ebn0_db - 2) <= 0.25]
    assert min(point.ml_errors / point.frame_errors for point in near) > 0.95
    for variant in ("weighted", "crc"):
        for plain, mended in zip(curves["plain"], curves[variant], strict=True):
            assert gain(plain, mended, 1e-3).low > 0
    yield "$n = 1024$, $k = 512$"
    yield "The bound lies on the curve"

    view.open_link("codes=own&n=32&crc=4&L=4&fer=0.01&errors=20")
    view.run.click()
    view.job.wait()
    decoder, hopeless, mended = views.ListDecoder(), [], []
    for query in failed_frames(view)[:10]:
        decoder.open_link(query)
        hopeless.append("a longer list would not help" in text(decoder.story))
        decoder.list_size.value = 32
        mended.append("Decoded correctly" in text(decoder.story))
    assert any(hopeless)
    assert not np.logical_and(hopeless, mended).any()
    assert sum(mended) >= hopeless.count(False) / 2 > 0
    yield "Both happen."


CLAIMS = {
    "index": tuple,
    "1_polarization": polarization,
    "2_layers": layers,
    "3_swap_scores": swap_scores,
    "4_scaling": scaling,
    "5_encoding": encoding,
    "6_list_decoding": list_decoding,
    "7_construction": construction,
    "8_simulation": simulation,
}
SETTINGS = {"0.01", "0.3", "0.375", "0.5", "0.99", "1.5", "1024"}
"""Numbers that a task or a definition chooses, rather than claims."""
QUOTED = "the paper uses 250,000", "0.15 to 0.3 dB with a CRC, and up to 1.1 dB without"
"""The paper's own statements, which the lessons give as such."""


@pytest.mark.parametrize("name", CLAIMS)
def test_every_figure_in_the_text_is_computed(name):
    prose = " ".join(" ".join(c.source.split()) for c in cells(name) if c.cell_type == "markdown")
    for claim in CLAIMS[name]():
        assert claim in prose
        prose = prose.replace(claim, "")
    for quotation in QUOTED:
        prose = prose.replace(quotation, "")
    assert set(re.findall(r"\d+\.\d+|\d{3,}", prose)) <= SETTINGS


@pytest.mark.parametrize("name", sorted(path.stem for path in NOTEBOOKS.glob("[1-8]_*.ipynb")))
def test_a_lesson_has_the_shape_of_the_course(name):
    tags = {tag for cell in cells(name) for tag in cell.metadata.get("tags", [])}
    source = "\n".join(cell.source for cell in cells(name))
    assert {"goals", "remember", "worksheet"} <= tags
    assert source.count("<details>") >= 3
    assert "views.Task(" in source
    assert any(cell.get("outputs") for cell in cells(name)), "no stored output for nbval to compare"
    assert not re.search(r"abs_explorer\._", source), "a worksheet uses only the public API"
