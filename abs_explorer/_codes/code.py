"""``Code``: checks its arguments, and hands the work to the encoder and the decoders."""

import os
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from abs_explorer._decoding import choice
from abs_explorer._decoding.decoded import Decoded
from abs_explorer._decoding.readable.trace import Trace
from abs_explorer._decoding.weights import spectrum
from abs_explorer._decoding.weights.search import Progress
from abs_explorer._formats import writing
from abs_explorer._formats.records import CodeRecord
from abs_explorer._runtime import checks
from abs_explorer._theory import encoding
from abs_explorer._theory.blueprint import Blueprint
from abs_explorer._theory.masks import as_bits, masks_of, null_space, positions_of
from abs_explorer._theory.structure import Positions
from abs_explorer._theory.transforms import ADD, SWAP

from .summary import summarise_code

Bits = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class DecodeResult:
    """The decoder's answers, batched like its input."""

    messages: Bits
    """Shape (..., k)."""
    codewords: Bits
    """Shape (..., n)."""
    crc_ok: NDArray[np.bool_]
    """Shape (...). False where no path passed and the likeliest one is returned."""


@dataclass(frozen=True, eq=False, repr=False)
class Code:
    """An (n, k) code. Get one from ``Design.code``, ``linear_code`` or ``load``."""

    _blueprint: Blueprint
    family: str

    @property
    def information_set(self) -> NDArray[np.int64]:
        """The positions of the message bits and then the CRC bits, ascending."""
        return self._blueprint.information

    @property
    def n(self) -> int:
        """The code length: the number of bits sent."""
        return self._blueprint.n

    @property
    def mother_length(self) -> int:
        """The length of u and of x = u G, a power of two. Positions of u count up to this."""
        return self._blueprint.structure.n

    @property
    def sent_positions(self) -> NDArray[np.int64]:
        """For each bit of a codeword, its index in x."""
        return checks.frozen(self._blueprint.sent)

    @property
    def rate_matching(self) -> str | None:
        """``"shorten"``, ``"puncture"`` or ``"repeat"``; None if x is sent as it is."""
        matching = self._blueprint.matching
        return matching.method if matching else None

    @property
    def message_positions(self) -> NDArray[np.int64] | None:
        """Where the message stands in the codeword; None unless the code is systematic."""
        code = self._blueprint
        return checks.frozen(code.systematic_form.positions) if code.systematic else None

    @property
    def k(self) -> int:
        """The number of message bits, not counting the CRC."""
        return self._blueprint.k

    @property
    def rate(self) -> float:
        """k / n."""
        return self.k / self.n

    @property
    def crc(self) -> int:
        """The number of CRC bits."""
        return self._blueprint.crc.width

    @property
    def crc_polynomial(self) -> int:
        """The CRC's polynomial with its leading term; 1 without a CRC."""
        return self._blueprint.crc.polynomial

    @cached_property
    def dynamic(self) -> Positions:
        """``{position: the earlier information positions whose XOR it is}``."""
        rules = self._blueprint.dynamic
        return MappingProxyType({at: tuple(positions_of(mask).tolist()) for at, mask in rules})

    @cached_property
    def swaps(self) -> Positions:
        """As in ``Design``."""
        return self._blueprint.structure.positions(SWAP)

    @cached_property
    def additions(self) -> Positions:
        """As in ``Design``."""
        return self._blueprint.structure.positions(ADD)

    @property
    def row_weights(self) -> NDArray[np.int64]:
        """The weights of the rows of G at the information set."""
        return self._blueprint.structure.row_weights[self.information_set]

    def generator_matrix(self) -> Bits:
        """The (k, n) matrix whose product with a message, mod 2, is its codeword, CRC included."""
        return self.encode(encoding.identity(self.k, self.n))

    def parity_check_matrix(self) -> Bits:
        """An (n - k, n) matrix whose product with a word, mod 2, is 0 only for the codewords."""
        return as_bits(null_space(masks_of(self.generator_matrix()), self.n), self.n)

    def encode(self, messages: ArrayLike) -> Bits:
        """Messages of shape (..., k) -> codewords of shape (..., n).

        >>> from abs_explorer import BEC, construct
        >>> construct(8, BEC(0.5), "polar").code(k=4).encode([1, 0, 1, 1]).tolist()
        [1, 0, 1, 0, 0, 1, 0, 1]
        """
        bits = checks.bits("messages", messages, self.k, self.n)
        flat = bits.reshape(-1, self.k)
        codewords = encoding.unpack(self._blueprint.encode_words(encoding.pack(flat)), len(flat))
        return codewords.reshape(*bits.shape[:-1], self.n)

    def decode(
        self, llrs: ArrayLike, list_size: int = 32, *, decoder: str = "fast"
    ) -> DecodeResult:
        """List-decode LLRs of shape (..., n). A ``list_size`` of 1 is successive cancellation.

        ``decoder`` is ``"fast"``; ``"int16"``, which is faster still and approximate; or one of
        the paper's own: ``"classic"`` and ``"double-bits"`` (polar codes only) or ``"abs"``.

        >>> from abs_explorer import BEC, construct
        >>> code = construct(8, BEC(0.5), "polar").code(k=4)
        >>> code.decode([-2, 3, 0, 1, -0.5, -4, 2, -1], list_size=4).messages.tolist()
        [1, 0, 1, 1]
        """
        code = self._blueprint
        decoder = choice.check_decoder(code, decoder)
        list_size = choice.check_list_size(code, list_size, decoder)
        values = checks.llrs(llrs, self.n)
        decoded = choice.decode(code, values.reshape(-1, self.n), list_size, decoder, careful=True)
        return decode_result(code, decoded, values.shape[:-1])

    def trace(self, llrs: ArrayLike, list_size: int = 4, *, decoder: str = "abs") -> Trace:
        """Decode one small frame with a decoder of the paper, recording every step."""
        code = self._blueprint
        list_size = choice.check_trace_size(code, list_size)
        frame = checks.llrs(llrs, self.n)
        if frame.ndim != 1:
            raise ValueError(f"llrs must be one frame, of shape ({self.n},), not {frame.shape}")
        decoder = choice.check_decoder(code, decoder, tracing=True)
        return choice.trace(code, frame, list_size, decoder)

    def weight_spectrum(
        self,
        max_weight: int,
        *,
        max_seconds: float | None = 60,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> dict[int, int]:
        """{weight: number of codewords}, exact, for the weights 1 to ``max_weight`` that occur.

        After ``max_seconds`` it raises a ``ValueError`` whose ``spectrum`` is exact for the weights
        below its ``complete_below``. ``progress(weight, fraction done)`` may raise to stop it.

        >>> from abs_explorer import BEC, construct
        >>> construct(8, BEC(0.5), "polar").code(k=4).weight_spectrum(8)
        {4: 14, 8: 1}
        """
        limit = checks.integer("max_weight", max_weight, 1, 2**62)
        levels = spectrum.exact_levels(self._blueprint, limit, max_seconds, workers, progress)
        return {level.weight: level.total for level in levels}

    def minimum_distance(
        self,
        *,
        max_seconds: float | None = 60,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> int:
        """The least weight of a codeword other than zero, exact; see ``weight_spectrum``."""
        return spectrum.minimum_distance(self._blueprint, max_seconds, workers, progress)

    def light_words(
        self,
        max_weight: int | None = None,
        *,
        max_seconds: float | None = 60,
        workers: int | None = None,
        progress: Progress | None = None,
    ) -> Bits:
        """The codewords up to ``max_weight``, or else the lightest, as rows; lighter ones first."""
        return spectrum.light_words(self._blueprint, max_weight, max_seconds, workers, progress)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the code as JSON that ``load`` reads. The file is replaced atomically."""
        writing.save(code_record(self), path, "json")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self._blueprint == other._blueprint

    def __hash__(self) -> int:
        return hash(self._blueprint)

    def __reduce__(self) -> tuple[object, ...]:
        return Code, (self._blueprint, self.family)

    def __repr__(self) -> str:
        return f"<Code {self.family} n={self.n} k={self.k} crc={self.crc}>"

    def _repr_html_(self) -> str:
        return summarise_code(self._blueprint, self.family).html()


def blueprint_of(code: Code) -> Blueprint:
    """What the engine works with. A function, so that ``Code`` shows users only what is public."""
    return code._blueprint


def code_record(code: Code) -> CodeRecord:
    """What a file holds of a code."""
    blueprint = code._blueprint
    crc = str(blueprint.crc) if code.crc else 0
    choices: dict[str, Any] = {"crc": crc, "information_set": code.information_set.tolist()}
    if blueprint.dynamic:
        choices["dynamic"] = {at: positions_of(mask) for at, mask in blueprint.dynamic}
    if code.rate_matching:
        choices |= {"rate_matching": code.rate_matching, "sent_positions": blueprint.sent.tolist()}
    if blueprint.systematic:
        choices["systematic"] = True
    return CodeRecord(blueprint.structure, code.family, choices)


def decode_result(code: Blueprint, decoded: Decoded, batch: tuple[int, ...]) -> DecodeResult:
    """A decoder's answers for the user, in the shape of their batch."""
    return DecodeResult(
        code.messages(decoded.codewords).reshape(*batch, code.k),
        decoded.codewords.reshape(*batch, code.n),
        decoded.crc_ok.reshape(batch),
    )


def check_code(code: Any) -> Code:
    """Return ``code``, which must be a code."""
    if not isinstance(code, Code):
        raise TypeError(f"code must be a Code, such as design.code(k), not {checks.show(code)}")
    return code
