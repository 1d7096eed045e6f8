"""The numbers in the lesson's text, computed."""

import numpy as np
import pytest

from abs_explorer import AWGN, BEC, BSC, construct
from abs_explorer._construction.quantizers import CLUSTER_SETTINGS, all_outputs
from abs_explorer.views._construction.merging import before_and_after, entropy_of
from tests.views.lessons import check_prose

pytestmark = pytest.mark.slow


def computed():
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
    (exact, clusters, _), (_, grid, _) = (
        before_and_after(channel, 1, method, 125) for method in ("clusters", "paper")
    )
    assert grid.total < 125 / 2
    assert 3 * (clusters.entropy - exact.entropy) < grid.entropy - exact.entropy
    yield "leaves most of its cells empty"
    parent = round((exact.total / 2) ** 0.5)
    yield f"down to {parent} outputs"
    yield f"its middle child has 2 × {parent} × {parent} = {exact.total:,}"
    yield f"{5**3} outputs, which for the grid is 5 × 5 × 5"
    yield "keep {:,}, {:,} and {:,} outputs".format(*(4 * n for n, _ in CLUSTER_SETTINGS.values()))
    for low, high in ((0.45, 0.55), (0, 0.1)):
        loss = entropy_of((low + high) / 2) - (entropy_of(low) + entropy_of(high)) / 2
        yield f"merging {low} with {high} loses {'only ' * (loss < 0.01)}{loss:.3f}"
    counts = [4]
    while len(counts) < 5:
        counts.append(2 * counts[-1] ** 2)
    assert all_outputs(np.ones((4, counts[1])), 0, 1).shape[1] == counts[2]
    yield "| {} | {} | {:,} | {:,} | ".format(*counts) + f"{counts[4] / 1e14:.1f} × 10¹⁴"
    apart, merged = (entropy_of(0.1) + entropy_of(0.3)) / 2, entropy_of(0.2)
    yield f"leave {apart:.3f} on average. Merged, the chance is 0.2, which leaves {merged:.3f}"
    yield f"The loss is {merged - apart:.3f}"
    yield "$p = 0.05$"
    yield f"It is {construct(16, BSC(0.05)).entropies.mean():.3f}, the same"
    draft, standard, paper = (
        construct(256, channel, quantizer=name, mu=mu).loss
        for name, mu in (("draft", None), ("standard", None), ("paper", 512))
    )
    yield "$n = 256$ and rate 0.5"
    yield "leave it at 512"
    times = int(paper / draft)
    yield f"Between {times} and {times + 1} times: {paper:.3f} against {draft:.4f}"
    yield f"Standard loses only {standard:.3f}"
    assert construct(256, BEC(0.35)).loss == pytest.approx(0, abs=1e-12)
    yield "The loss is 0."


def test_every_number_in_the_text_is_computed():
    check_prose(
        "construction",
        computed(),
        settings=["0.1", "0.3", "0.5", "0.9"],
        quoted=["the paper uses 250,000", "with 250,000 cells"],
    )
