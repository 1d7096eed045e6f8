"""A code: a layer structure, an information set and a CRC."""

import hashlib
import os
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks, _encoding
from ._crc import CRC
from ._decoding.fast import MAX_FAST_LIST, Decoded, decode_fast, is_discrete
from ._decoding.readable import DECODERS, decode_readable
from ._decoding.schedule import build_schedule
from ._decoding.trace import Trace, Tracer
from ._limits import MAX_LIST, MAX_LIST_TIMES_N, MAX_TRACE_LIST, MAX_TRACE_N
from ._structure import FAMILY_NAMES, Positions, Structure
from ._summary import html_summary
from ._transforms import ADD, SWAP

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
    """An (n, k) code. Get one from ``Design.code`` or ``load``."""

    _structure: Structure
    _crc: CRC
    information_set: NDArray[np.int64]
    """The positions of the message bits and then the CRC bits, ascending."""
    family: str

    @property
    def n(self) -> int:
        """The code length."""
        return self._structure.n

    @property
    def k(self) -> int:
        """The number of message bits, not counting the CRC."""
        return len(self.information_set) - self._crc.width

    @property
    def rate(self) -> float:
        """k / n."""
        return self.k / self.n

    @property
    def crc(self) -> int:
        """The number of CRC bits."""
        return self._crc.width

    @property
    def crc_polynomial(self) -> int:
        """The CRC's polynomial with its leading term; 1 without a CRC."""
        return self._crc.polynomial

    @cached_property
    def swaps(self) -> Positions:
        """As in ``Design``."""
        return self._structure.positions(SWAP)

    @cached_property
    def additions(self) -> Positions:
        """As in ``Design``."""
        return self._structure.positions(ADD)

    @property
    def row_weights(self) -> NDArray[np.int64]:
        """The weights of the rows of G at the information set."""
        return self._structure.row_weights[self.information_set]

    def generator_matrix(self) -> Bits:
        """The (k, n) matrix whose product with a message, mod 2, is its codeword, CRC included."""
        return self.encode(_encoding.identity(self.k, self.n))

    def encode(self, messages: ArrayLike) -> Bits:
        """Messages of shape (..., k) -> codewords of shape (..., n).

        >>> from abs_explorer import BEC, construct
        >>> construct(8, BEC(0.5), "polar").code(k=4).encode([1, 0, 1, 1]).tolist()
        [1, 0, 1, 0, 0, 1, 0, 1]
        """
        bits = _checks.bits("messages", messages, self.k, self.n)
        flat = bits.reshape(-1, self.k)
        codewords = _encoding.unpack(self._encode_words(_encoding.pack(flat)), len(flat))
        return codewords.reshape(*bits.shape[:-1], self.n)

    def decode(
        self, llrs: ArrayLike, list_size: int = 32, *, decoder: str = "fast"
    ) -> DecodeResult:
        """List-decode LLRs of shape (..., n). A ``list_size`` of 1 is successive cancellation.

        ``decoder`` is ``"fast"``, or one of the paper's own: ``"classic"`` and ``"double-bits"``
        (polar codes only) or ``"abs"``.

        >>> from abs_explorer import BEC, construct
        >>> code = construct(8, BEC(0.5), "polar").code(k=4)
        >>> code.decode([-2, 3, 0, 1, -0.5, -4, 2, -1], list_size=4).messages.tolist()
        [1, 0, 1, 1]
        """
        decoder = self._check_decoder(decoder, ("fast", *DECODERS))
        list_size = self._check_list_size(list_size)
        values = _checks.llrs(llrs, self.n)
        flat, batch = values.reshape(-1, self.n), values.shape[:-1]
        return self._result(self._decode(flat, list_size, decoder, careful=True), batch)

    def trace(self, llrs: ArrayLike, list_size: int = 4, *, decoder: str = "abs") -> Trace:
        """Decode one small frame with a decoder of the paper, recording every step."""
        _checks.integer("n for a trace", self.n, 2, MAX_TRACE_N)
        list_size = _checks.integer("list_size for a trace", list_size, 1, MAX_TRACE_LIST)
        frame = _checks.llrs(llrs, self.n)
        if frame.ndim != 1:
            raise ValueError(f"llrs must be one frame, of shape ({self.n},), not {frame.shape}")
        kind = DECODERS[self._check_decoder(decoder, tuple(DECODERS))]
        tracer = Tracer()
        run = kind(self._structure, self.information_set, self._columns, list_size, tracer)
        return tracer.finish(run.decode(frame))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the code as JSON that ``load`` reads. The file is replaced atomically."""
        from ._formats.files import save  # the formats are built on this class

        save(self, path, "json")

    def _check_decoder(self, decoder: str, allowed: tuple[str, ...]) -> str:
        _checks.choice("decoder", decoder, allowed)
        if decoder in ("classic", "double-bits") and self._structure.family != "polar":
            raise ValueError(
                f"decoder {decoder!r} is for polar codes, but this code swaps or adds bits; "
                "use 'abs'"
            )
        return decoder

    def _check_list_size(self, list_size: int) -> int:
        """The number of paths to keep: more than there are words would change nothing."""
        words = 1 << min(len(self.information_set), 62)
        paths = min(_checks.integer("list_size", list_size, 1, 2**62), words)
        largest = min(MAX_LIST, MAX_LIST_TIMES_N // self.n)
        if largest < 32:
            raise ValueError(f"n must be at most {MAX_LIST_TIMES_N // 32} to decode, not {self.n}")
        return _checks.integer(f"list_size at n = {self.n}", paths, 1, largest)

    def _decode(
        self,
        llrs: NDArray[np.floating],
        list_size: int,
        decoder: str = "fast",
        careful: bool = False,
    ) -> Decoded:
        """``careful`` redoes the delicate frames in float64.

        A simulation is not careful: float32 then gives another guess, but not a worse one.
        """

        def readable(frames: NDArray[np.floating], name: str) -> Decoded:
            parts = self._structure, self.information_set, self._columns
            return decode_readable(DECODERS[name](*parts, list_size), frames)

        if self.k == self.n:  # any list gives the signs, but the first bits' LLRs would round to 0
            return Decoded.of_signs(llrs)
        if decoder != "fast" or list_size > MAX_FAST_LIST:
            return readable(llrs, "abs" if decoder == "fast" else decoder)
        result = decode_fast(self._schedule, llrs, list_size)
        doubtful = result.saturated
        if careful and np.count_nonzero(result.delicate):
            delicate = np.flatnonzero(result.delicate)
            doubtful[delicate] |= ~is_discrete(llrs[delicate])
        if np.count_nonzero(doubtful):
            again = np.flatnonzero(doubtful)
            result.replace(again, readable(llrs[again], "abs"))
        return result

    def _result(self, decoded: Decoded, batch: tuple[int, ...]) -> DecodeResult:
        return DecodeResult(
            self._messages(decoded.codewords).reshape(*batch, self.k),
            decoded.codewords.reshape(*batch, self.n),
            decoded.crc_ok.reshape(batch),
        )

    def _encode_words(self, messages: _encoding.Words) -> _encoding.Words:
        words = np.zeros((len(messages), self.n), np.uint64)
        _encoding.place_message(messages, self.information_set, self._columns, words)
        _encoding.encode_words(words, self._structure.kinds, False)
        return words

    def _messages(self, codewords: Bits) -> Bits:
        words = _encoding.pack(codewords)
        _encoding.encode_words(words, self._structure.kinds, True)
        return _encoding.unpack(words.take(self.information_set[: self.k], 1), len(codewords))

    @cached_property
    def _columns(self) -> NDArray[np.uint32]:
        return self._crc.columns(len(self.information_set))

    @cached_property
    def _schedule(self) -> NDArray[np.void]:
        return build_schedule(self._structure, self.information_set, self._columns)

    @cached_property
    def _fingerprint(self) -> str:
        """A hash of all that affects encoding and decoding. Stored results depend on it."""
        digest = hashlib.sha256(f"{self.n},{self.crc_polynomial},".encode())
        digest.update(self._structure.kinds.tobytes())
        digest.update(self.information_set.astype("<i8").tobytes())
        return "c" + digest.hexdigest()[:16]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self._fingerprint == other._fingerprint

    def __hash__(self) -> int:
        return hash(self._fingerprint)

    def __reduce__(self) -> tuple[object, ...]:
        return Code, (self._structure, self._crc, self.information_set, self.family)

    def __repr__(self) -> str:
        return f"<Code {self.family} n={self.n} k={self.k} crc={self.crc}>"

    def _title(self) -> str:
        return f"({self.n}, {self.k}) {FAMILY_NAMES[self.family]} code"

    def _facts(self) -> dict[str, object]:
        return {
            "Rate": f"{self.rate:.4g}",
            "CRC": f"{self.crc} bits, {self._crc}" if self.crc else "none",
            "Least row weight": self.row_weights.min(),
        }

    def _repr_html_(self) -> str:
        return html_summary(self._title(), self._facts())
