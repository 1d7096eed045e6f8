"""Files that are not read: what each seems to be, and what to give instead."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from abs_explorer._runtime.errors import reason

from .plain.hints import for_a_page
from .signatures import HEAD

_SHEET = "save the sheet as 'CSV UTF-8'"
_RATES = (
    "give the points as a table with the headings Eb/N0 and FER, and 'label' for several curves"
)
_CODE = (
    "give the code's generator or parity-check matrix, or the frozen set of a plain polar code, "
    "in a file of its own"
)
_BINARY = (
    (rb"PK\x03\x04.*xl/", f"an Excel workbook; {_SHEET}"),
    (rb"PK\x03\x04.*opendocument\.spreadsheet", f"an OpenDocument spreadsheet; {_SHEET}"),
    (rb"\xd0\xcf\x11\xe0", f"an old Office file, such as .xls; {_SHEET}"),
    (rb"PK\x03\x04|\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf", "an archive; unpack it"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", f"a picture; {_RATES}"),
    (rb"%PDF-\d", f"a PDF document; {_RATES}"),
    (rb"\x89HDF|PAR1", "HDF5 or Parquet; save the numbers as CSV or with numpy.save"),
    (
        rb"\x80[\x02-\x05]",
        "a pickle, which is never opened; use design.save, code.save or numpy.save",
    ),
)
_SURE = (
    (
        r"""\A\s*[^{\s].*\n\s*\{\s*"format": ?"abs-explorer""",
        "our JSON with other text around it; delete all that is outside its braces",
    ),
    (r"(?s)\\addplot.*(coordinates|\\addplot)", f"pgfplots source; {_RATES}"),
    (r"\A\s*<(\?xml|!DOCTYPE|svg|html)", f"SVG, HTML or XML; {_RATES}"),
    (  # sizes, and then the kernels' names, or constraints that each start with their length
        r"\A\s*\d+(( +\d+){5} *\n+[A-Za-z]|( +\d+){2,5} *\n[\d\s]*?^1 \d+ *\n1 \d+ *$)",
        f"another tool's specification of a code by its freezing constraints; {_CODE}",
    ),
)
_LIKELY = (
    (r"\\addplot", f"pgfplots source; {_RATES}"),
    (
        r"""(?i)(^|[{,"'])[\w ]{0,30}(frozen|info|kernel|constraint|crc)[\w -]{0,30}["']? ?[:=]""",
        f"another tool's specification of a code; {_CODE}",
    ),
)


def check_bytes(data: bytes) -> None:
    """Refuse a binary format by its name."""
    ends = data[:4096] + data[-4096:]  # an archive lists its members last
    for pattern, words in _BINARY:
        if re.match(pattern, ends, re.DOTALL):
            raise ValueError(f"this seems to be {words}")


def _seems(text: str, signs: tuple[tuple[str, str], ...]) -> str:
    found = (words for pattern, words in signs if re.search(pattern, text[:HEAD], re.MULTILINE))
    return next(found, "")


@contextmanager
def named(text: str) -> Iterator[None]:
    """Refuse a text format by its name: at once if it is certain, or else if reading it fails."""
    if words := _seems(text, _SURE):
        raise ValueError(f"this seems to be {words}")
    try:
        yield
    except ValueError as error:
        ours, settled = '"swaps"' in text[:HEAD], for_a_page(str(error)) != str(error)
        if ours or settled or not (words := _seems(text, _LIKELY)):
            raise
        raise ValueError(f"this seems to be {words} ({reason(error)})") from None
