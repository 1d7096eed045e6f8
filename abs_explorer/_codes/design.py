"""A design: the layers chosen for a channel, and how reliable they make each bit."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from abs_explorer._formats import writing
from abs_explorer._formats.records import CodeRecord, DesignRecord, LayerRecord
from abs_explorer._runtime import checks
from abs_explorer._runtime.limits import MAX_MATRIX_N
from abs_explorer._theory import encoding
from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.channels import BEC, Channel
from abs_explorer._theory.crc import parse_crc
from abs_explorer._theory.dynamic import parse_dynamic, parse_pac
from abs_explorer._theory.structure import Positions, Structure, first_positions
from abs_explorer._theory.transforms import ADD, SWAP

from . import positions
from .code import Code, blueprint_of, code_record
from .lengths import Plan, choose_plan
from .summary import Summary, summarise_code, summarise_design

Floats = NDArray[np.float64]


def polarization_level(entropies: Floats) -> float:
    """Γ: the mean of H (1 - H), which is 0 when every bit is either certain or hopeless."""
    return float(np.mean(entropies * (1 - entropies)))


@dataclass(frozen=True, eq=False, repr=False)
class Layer:
    """One layer: the 2×2 transform, then swaps and additions.

    Entry j of ``scores`` and ``candidates`` is about positions 2j+1 and 2j+2.
    """

    entropies_before: Floats
    """H_i after the transform, before any swap."""
    entropies: Floats
    """H_i at the end of the layer."""
    scores: Floats
    """How much each candidate would lower the sum of H (1 - H). All 0 in a polar design."""
    candidates: NDArray[np.uint8]
    """What each score is for: 1 for a swap, 2 for an addition, 0 in a polar design."""
    _kinds: NDArray[np.uint8]
    dbec: Floats | None
    """On a BEC, (p, q, r, s, t) of the size - 1 adjacent pairs at the end of the layer."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if value is not None:
                checks.frozen(value)

    @property
    def size(self) -> int:
        """The number of bits."""
        return len(self.entropies)

    @property
    def swaps(self) -> tuple[int, ...]:
        """The first position of each swapped pair."""
        return first_positions(self._kinds, SWAP)

    @property
    def additions(self) -> tuple[int, ...]:
        """Each position i at which the encoder does ``u[i] ^= u[i+1]``."""
        return first_positions(self._kinds, ADD)

    @property
    def gamma(self) -> float:
        """Γ at the end of the layer: the mean of H (1 - H)."""
        return polarization_level(self.entropies)

    def __repr__(self) -> str:
        return f"<Layer size={self.size} gamma={self.gamma:.6f}>"


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    """Get one from ``construct``, ``evaluate`` or ``load``."""

    _structure: Structure
    family: str
    """``"polar"``, ``"abs"`` or ``"abs+"``."""
    entropies: Floats
    """H_i of each bit-channel; NaN if the design came from a file that holds only an order."""
    order: NDArray[np.int64]
    """Bit positions, most reliable first."""
    channel: Channel | None = None
    """The channel it was made for, if known."""
    _method: str = ""
    _layers: tuple[Layer, ...] | Callable[[], tuple[Layer, ...]] = ()

    def __post_init__(self) -> None:
        checks.frozen(self.entropies)
        checks.frozen(self.order)

    @property
    def n(self) -> int:
        """The code length."""
        return self._structure.n

    @cached_property
    def swaps(self) -> Positions:
        """``{layer size: first positions of the swapped pairs}``, 0-based."""
        return self._structure.positions(SWAP)

    @cached_property
    def additions(self) -> Positions:
        """``{layer size: positions i at which the encoder does u[i] ^= u[i+1]}``."""
        return self._structure.positions(ADD)

    @cached_property
    def layers(self) -> tuple[Layer, ...]:
        """The layers of size 2, 4, ..., n; empty for a design from another tool's file."""
        return self._layers() if callable(self._layers) else self._layers

    @property
    def gamma(self) -> float:
        """Γ: the mean of H (1 - H)."""
        return polarization_level(self.entropies)

    @property
    def loss(self) -> float:
        """mean(H_i) - (1 - I(W)): the information lost to quantization. NaN if unknown."""
        return float(self.entropies.mean() - 1 + self.channel.capacity) if self.channel else np.nan

    @property
    def row_weights(self) -> NDArray[np.int64]:
        """The Hamming weight of each row of G."""
        return self._structure.row_weights

    def generator_matrix(self) -> NDArray[np.uint8]:
        """The (n, n) matrix G with x = u G."""
        return encoding.transform(self._structure, encoding.identity(self.n, self.n))

    def code(
        self,
        k: int | None = None,
        crc: int | str = 0,
        *,
        min_row_weight: int = 1,
        target_list_size: int = 1,
        information_set: ArrayLike | None = None,
        dynamic: Mapping[int, ArrayLike] | str | None = None,
        pac: str | ArrayLike | None = None,
        length: int | None = None,
        rate_matching: str | None = None,
        sent_positions: ArrayLike | None = None,
        systematic: bool = False,
    ) -> Code:
        """The code that carries ``k`` message bits and a CRC on the most reliable positions.

        ``crc`` is a width, a name or a polynomial. ``min_row_weight`` bars lighter rows of G.
        A ``target_list_size`` above 1 favours heavy rows, which suits a list of that size.
        Give ``information_set`` (message and CRC positions) to choose the positions yourself.

        ``dynamic`` maps frozen positions to the earlier ones whose XOR they are, and ``pac``
        takes the taps of a PAC code, such as ``"1011011"``.

        ``length`` is the number of bits to send. ``rate_matching`` forces ``"shorten"``,
        ``"puncture"`` or ``"repeat"``, and ``sent_positions`` says which bits of x = u G to send.
        A ``systematic`` code shows its message in the codeword, at ``code.message_positions``.

        >>> from abs_explorer import BEC, construct
        >>> construct(16, BEC(0.5)).code(k=8).information_set.tolist()
        [8, 9, 10, 11, 12, 13, 14, 15]
        """
        check = parse_crc(crc)
        lightest = checks.integer("min_row_weight", min_row_weight, 1, self.n)
        paths = checks.integer("target_list_size", target_list_size, 1, 2**62)
        if systematic := checks.flag("systematic", systematic):
            checks.integer("n for systematic encoding", self.n, 2, MAX_MATRIX_N)
        if dynamic is not None and pac is not None:
            raise ValueError("pac sets every frozen bit; leave it or dynamic out")
        rules = {} if dynamic is None else parse_dynamic(dynamic, self.n)
        delays = () if pac is None else parse_pac(pac, self.n)
        sending = length, rate_matching, sent_positions
        if information_set is None:
            k = checks.integer("k", k, 1, self.n)
            plan = plan_for(self, k + check.width, *sending)
            chosen = positions.best(plan, paths, list(rules), k, check.width, lightest)
        elif paths > 1:
            raise ValueError("target_list_size chooses positions; leave it or information_set out")
        else:
            chosen = checks.positions("information_set", information_set, self.n)
            plan = plan_for(self, chosen, *sending)
            chosen = positions.given(plan, chosen, k, check.width, lightest)
        chosen = checks.frozen(np.sort(chosen))
        derived = positions.derived(plan, chosen, rules, delays)
        blueprint = Blueprint(self._structure, chosen, check, derived, plan.matching, systematic)
        return Code(blueprint, self.family)

    def save(self, path: str | os.PathLike[str], format: str = "json") -> None:
        """Write the design for ``load``. The file is replaced atomically.

        ``format`` is ``"json"`` (everything), ``"authors"`` (the construction files of the
        paper's authors) or ``"aff3ct"`` (a ``.pc`` order; polar designs only).
        """
        writing.save(design_record(self), path, format)

    def __reduce__(self) -> tuple[object, ...]:
        fields = self._structure, self.family, self.entropies, self.order, self.channel
        return Design, (*fields, self._method, self._layers)

    def __repr__(self) -> str:
        return f"<Design {self.family} n={self.n}{f' for {self.channel}' if self.channel else ''}>"

    def _repr_html_(self) -> str:
        return summarise(self).html()


def structure_of(value: Design | Code) -> Structure:
    """The layers' choices. A function, so that the classes show users only what is public."""
    return value._structure if isinstance(value, Design) else blueprint_of(value).structure


def plan_for(
    design: Design,
    information: int | NDArray[np.int64],
    length: Any = None,
    method: Any = None,
    sent: Any = None,
) -> Plan:
    """The best way to send ``length`` bits, for this many information positions or for these."""
    whole = Plan(design._structure, None, design.order, design.entropies, {})
    return choose_plan(whole, design.channel, information, length, method, sent)


def kinds_of(layer: Layer) -> NDArray[np.uint8]:
    """What a layer does to each candidate pair."""
    return layer._kinds


def with_layers(design: Design, layers: tuple[Layer, ...]) -> Design:
    """The same design with another record of its layers, usually a smaller one."""
    return replace(design, _layers=layers)


def design_record(design: Design) -> DesignRecord:
    """What a file holds of a design. A BEC's layers are quicker to recompute than to read."""
    layers = tuple(
        LayerRecord(layer.entropies_before, layer.entropies, layer.scores, layer.candidates)
        for layer in (() if isinstance(design.channel, BEC) else design.layers)
    )
    fields = design.family, design.entropies, design.order, design.channel, design._method
    return DesignRecord(design._structure, *fields, layers)


def record_of(value: Design | Code) -> DesignRecord | CodeRecord:
    """What a file holds of either."""
    return design_record(value) if isinstance(value, Design) else code_record(value)


def summarise(value: Design | Code) -> Summary:
    """A title and the main facts of either."""
    if isinstance(value, Code):
        return summarise_code(blueprint_of(value), value.family)
    return summarise_design(design_record(value), value.gamma, value.loss)
