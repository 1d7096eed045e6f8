"""The paper's Algorithm 2 (ABSConstruct): the layer loop, written once for both models."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.design import Design, Layer, kinds_of
from abs_explorer._runtime import checks
from abs_explorer._runtime.cores import worker_count
from abs_explorer._runtime.host import thread_pool
from abs_explorer._runtime.limits import MAX_N, MAX_QUANTIZED_N
from abs_explorer._theory.channels import BEC, Channel, check_channel
from abs_explorer._theory.structure import FAMILIES, Structure, layer_sizes, parse_family
from abs_explorer._theory.transforms import ADD, PLAIN, SWAP

from .erasure import ErasureModel, transform
from .quantized import QuantizedModel
from .quantizers import make_quantizer
from .selection import choose, score

Floats = NDArray[np.float64]
Kinds = NDArray[np.uint8]
Progress = Callable[[int, float], None]

_CLEAR_SHARE = 0.005


class Model(Protocol):
    """The pair channels of the current layer."""

    method: str
    tolerance: float
    """Scores up to this are rounding noise."""

    @property
    def dbec(self) -> Floats | None:
        """Their DBEC parameters, if they have any."""

    def first_entropies(self) -> Floats:
        """H of the two bits of the first layer."""

    def entropies(self, kinds: tuple[int, ...]) -> Floats:
        """``[parent, kind, bit]``: H of the next layer's bits, plain and for these kinds."""

    def advance(self, kinds: Kinds, last: bool) -> None:
        """Move on to the next layer, which does this to each parent."""


def _first_layer(model: Model) -> Layer:
    first, none = model.first_entropies(), np.zeros(0, np.uint8)
    return Layer(first, first, np.zeros(0), none, none, model.dbec)


def _next_layer(model: Model, family: str, given: Kinds | None, last: bool) -> Layer:
    allowed = FAMILIES[family]
    entropies = model.entropies(allowed)
    parents = np.arange(len(entropies))

    candidates, scores = np.zeros(len(parents), np.uint8), np.zeros(len(parents))
    for kind in allowed:
        own = score(entropies, kind)
        better = (kind == SWAP) | (own > scores)
        if given is not None:
            better = np.where(given == PLAIN, better, given == kind)
        candidates[better], scores[better] = kind, own[better]

    if model.dbec is not None:
        scores[_only_rounding(model.dbec, candidates, scores)] = 0

    if given is None:
        eligible = scores > model.tolerance
        if model.dbec is None:
            eligible &= _beyond_noise(entropies, candidates, scores)
        given = candidates * choose(scores * eligible)[0]

    before = np.append(entropies[:, PLAIN, :2], entropies[-1, PLAIN, 2:]).clip(0, 1)
    after, changed = before.copy(), parents[given != PLAIN]
    for bit in (1, 2):
        after[2 * changed + bit] = entropies[changed, given[changed], bit].clip(0, 1)
    model.advance(given, last)
    return Layer(before, after, scores, candidates, given, model.dbec)


def _only_rounding(dbec: Floats, candidates: Kinds, scores: Floats) -> NDArray[np.int64]:
    """The candidates on a BEC whose score is above 0 only through rounding.

    If the middle pair is DBEC(p, q, r, s, t), a swap scores exactly 2r(q - s) and an addition
    2s(q - r). Unlike a difference of sums of H (1 - H), these keep their sign however small.
    """
    small = np.flatnonzero((scores > 0) & (scores < 1e-14))
    plain, middle = np.zeros(len(small), np.uint8), np.ones(len(small), np.int64)
    _, q, r, s, _ = transform(dbec, small, plain, middle).T
    factor, rival = np.where(candidates[small] == SWAP, (r, s), (s, r))
    return small[(factor == 0) | (q <= rival * (1 + 1e-13))]


def _beyond_noise(entropies: Floats, candidates: Kinds, scores: Floats) -> NDArray[np.bool_]:
    """Quantization turns a true score of 0 into noise of either sign; tell those apart.

    A swap is sure to help if its pair is unordered. An addition can also help an ordered pair,
    and must then remove a clear share of the pair's g.
    """
    middle = entropies[:, PLAIN, 1:3]
    clear = scores > _CLEAR_SHARE * (middle * (1 - middle)).sum(axis=1)
    return (middle[:, 0] <= middle[:, 1]) | ((candidates == ADD) & clear)


def reliability_order(entropies: Floats) -> NDArray[np.int64]:
    """Positions by entropy. Where rounding leaves a tie: more 1s in the index, then later."""
    positions = np.arange(len(entropies))
    return np.lexsort((-positions, -np.bitwise_count(positions).astype(int), entropies))


def _build(
    n: int,
    channel: Channel,
    family: str,
    given: Structure | None,
    quantizer: str,
    mu: int | None,
    workers: int | None,
    progress: Progress | None,
) -> Design:
    method = make_quantizer(quantizer, mu, n)
    size, done = 2, 0
    work = sum(size // 2 - 1 + (size - 1) * (2 < size < n) for size in layer_sizes(n))

    def tick(finished: int) -> None:
        nonlocal done
        done += finished
        if progress:
            progress(size, done / max(work, 1))

    pool = thread_pool(worker_count(workers))
    try:
        model: Model = (
            ErasureModel(channel)
            if isinstance(channel, BEC)
            else QuantizedModel(channel, method, pool, tick)
        )
        layers = [_first_layer(model)]
        kinds = np.zeros(n, np.uint8)
        for size in list(layer_sizes(n))[1:]:
            choices = given.layer(size) if given else None
            layers.append(_next_layer(model, family, choices, size == n))
            kinds[size // 2 : size - 1] = kinds_of(layers[-1])
            if model.dbec is not None and progress:
                progress(size, size / n)
    finally:
        pool.shutdown(cancel_futures=True)
    entropies = layers[-1].entropies
    order = reliability_order(entropies)
    return Design(Structure(kinds), family, entropies, order, channel, model.method, tuple(layers))


def _check_length(n: Any, channel: Any) -> int:
    exact = isinstance(check_channel("channel", channel), BEC)
    return checks.code_length(n, MAX_N if exact else MAX_QUANTIZED_N, any_length=True)


def construct(
    n: int,
    channel: Channel,
    family: str = "abs",
    *,
    quantizer: str = "standard",
    mu: int | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Design:
    """Choose the layers of a ``"polar"``, ``"abs"`` or ``"abs+"`` code for a channel.

    A BEC is followed exactly. Other channels are quantized: ``quantizer`` is ``"draft"``,
    ``"standard"``, ``"fine"``, or ``"paper"`` for the paper's grid with at most ``mu`` outputs.
    ``progress(layer size, fraction done)`` is called often, and may raise to stop the work.

    >>> design = construct(16, BEC(0.5), "abs")
    >>> dict(design.swaps)
    {2: (), 4: (), 8: (3,), 16: (5, 9)}
    """
    n = _check_length(n, channel)
    family = parse_family(family)
    return _build(n, channel, family, None, quantizer, mu, workers, progress)


def evaluate(
    n: int,
    channel: Channel,
    *,
    swaps: Mapping[int, Sequence[int]] | None = None,
    additions: Mapping[int, Sequence[int]] | None = None,
    quantizer: str = "standard",
    mu: int | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Design:
    """Like ``construct``, with layers of your own: ``{layer size: 0-based first positions}``.

    The family is ``"abs+"`` if there are additions, and otherwise ``"abs"``, so that every layer
    has the scores of the swaps it could make.

    >>> round(evaluate(8, BEC(0.5), swaps={8: [3]}).gamma, 6)
    0.117233
    """
    given = Structure.from_positions(_check_length(n, channel), swaps, additions)
    family = "abs+" if given.family == "abs+" else "abs"
    return _build(given.n, channel, family, given, quantizer, mu, workers, progress)


def erasure_layers(n: int, channel: BEC, family: str) -> Iterator[Layer]:
    """The layers of ``construct``, one at a time, for a caller that has no room for them all."""
    model = ErasureModel(channel)
    yield _first_layer(model)
    for size in list(layer_sizes(n))[1:]:
        yield _next_layer(model, family, None, size == n)


def exact_layers(structure: Structure, channel: BEC, family: str) -> tuple[Layer, ...]:
    """The layers of a stored BEC design, which are quicker to recompute than to read."""
    return _build(structure.n, channel, family, structure, "standard", None, 1, None).layers
