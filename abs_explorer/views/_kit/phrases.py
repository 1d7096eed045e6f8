"""The words that people put around an answer, as in "k = 14", "14 copies" or "C, because…".

Only words that leave the value as it is are dropped, so "14 thousand" is never read as 14.
"""

import re

_REASON = re.compile(r"[\s,;:.(–—-]*\b(because|since)\b.*", re.DOTALL)
_THINGS = "(bit|candidate|cop(y|ie)|frame|outcome|pair|path|position|row|swap|trade|wire)s?"
_NAME = r"([^<>!=≈]*[=≈]|[^\W\d][^:]*:|[^\W\d].*?\bis\b)"
_ROUGHLY = r"(about|approx(imately|\.)?|around|roughly|~)"
_BEFORE = re.compile(rf"^{_NAME}?\s*{_ROUGHLY}?\s*((an? )?factor( of)?|{_THINGS}\b|×)?")
_AFTER = re.compile(rf"((?<![a-z])(db|x|times|-?fold|{_THINGS})|×|(?<=%))(\s+[a-z ]*)?$")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def statement(answer: str) -> str:
    """An answer in lower case with plain subscripts, without its reason or its full stop.

    >>> statement("U₂ = 1, because x₂ is 1.")
    'u2 = 1'
    """
    return _REASON.sub("", answer.lower().translate(_LOWERED)).strip().removesuffix(".")


def value(answer: str) -> str:
    """The same, also without a name before the value or a unit after it.

    >>> [value(text) for text in ("H₁ ≈ 0.36.", "about 9.5 times larger", "7 percent of it")]
    ['0.36', '9.5', '7 %']
    """
    text = re.sub("per ?cent", "%", statement(answer))
    return _AFTER.sub("", _BEFORE.sub("", text)).strip()
