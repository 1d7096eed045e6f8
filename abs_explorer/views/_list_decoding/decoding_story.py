"""A trace in words, and its list as a table."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from abs_explorer._codes.code import Code
from abs_explorer._decoding.readable.trace import Trace, TraceStep
from abs_explorer._runtime import checks
from abs_explorer.views._kit import markup
from abs_explorer.views._kit.markup import shown, span, sub

from .fates import Path, is_likelier, percent, pruned_at, shares, spelled
from .recursion_tree import channel_name

_TRANSFORMS = {
    "−": "the worse child: the first bit, with the second unknown",
    "+": "the better child: the second bit, given the first",
    "V": "the first pair, straight from the received values",
    "▽": "the first child: bits 1 and 2 of its parent's four",
    "◊": "the middle child: bits 2 and 3 of four, given the first",
    "△": "the last child: bits 3 and 4, given the first two",
}
_PLAIN = str.maketrans("▼◆▲", "▽◊△")


def tell_step(step: TraceStep, before: int, sent: Path, sources: tuple[int, ...] = ()) -> str:
    """What one step did to ``before`` paths. A dynamic frozen bit is the XOR of its ``sources``."""
    bit = f"u{sub(shown(step.position))}"
    if step.event == "transform":
        symbol = step.transform[0]
        moved = (
            ""
            if symbol in _TRANSFORMS
            else ", with the middle two " + ("added" if step.transform[1:] else "swapped")
        )
        return (
            f"<b>Transform {step.transform}.</b> Each path computes {channel_name(step)} of size "
            f"{step.size}, {_TRANSFORMS[symbol.translate(_PLAIN)]}{moved}."
        )
    if step.event == "frozen":
        text = (
            f"<b>{bit} is frozen.</b> Every path must take a 0. The less it expected a 0, the more "
            "probability it loses."
        )
        if sources:
            text = (
                f"<b>{bit} is a dynamic frozen bit.</b> Every path must take the XOR of its own "
                f"bits at {markup.positions(sources)}. The less it expected that value, the more "
                "probability it loses."
            )
    elif step.event == "fork":
        text = (
            f"<b>{bit} is an information bit.</b> Each path tries 0 and 1, which makes "
            f"{len(step.paths)} paths."
        )
    else:
        text = f"<b>Pruning.</b> Of {before} paths, only the {len(step.paths)} likeliest stay."
        text = text.replace("the 1 likeliest stay", "the likelier one stays")
    start = sent[: step.position + 1]
    if start not in step.paths:
        return f"{text} The sent path {span('bad', 'has been pruned')}."
    order = np.argsort(-step.log_probabilities, kind="stable").tolist()
    rank = shown(order.index(step.paths.index(start)))
    return f"{text} The {span('mark', 'sent path')} is at rank {rank}."


def read_path(key: str, text: str, chances: Mapping[Path, float]) -> Path:
    """The path that a link or a click names, or the empty one if the tree does not hold it."""
    if set(text) - {"0", "1"} or len(text) > 64:
        raise ValueError(f"{key} must be a path of up to 64 bits, not {checks.show(text)}")
    path = tuple(map(int, text))
    return path if path in chances else ()


def product(path: Path, chances: Mapping[Path, float]) -> str:
    """A path's probability from its parent's."""
    before, after = chances[path[:-1]], chances[path]
    factor = markup.number(after / before if before else 0, 3)
    return f"{percent(before)} × {factor} = <b>{percent(after)}</b>"


def tell_path(code: Code, path: Path, chances: Mapping[Path, float]) -> str:
    """The calculation behind one node of the tree."""
    bit, before = f"u{sub(len(path))}", chances[path[:-1]]
    if not before:
        return f"<b>Path {spelled(path)}</b> continues one that was impossible already."
    frozen = "" if len(path) - 1 in code.information_set else ", which is frozen,"
    return (
        f"<b>Path {spelled(path)}.</b> Given its earlier bits and what was received, {bit}{frozen} "
        f"is {path[-1]} with chance {markup.number(chances[path] / before, 3)}. That multiplies "
        f"the path's probability: {product(path, chances)}."
    )


def tell_outcome(code: Code, trace: Trace, sent: Path, llrs: NDArray[np.float32]) -> str:
    """The decoder's answer, and why it is right or wrong."""
    if not code.crc:
        answer = "The decoder returns the likeliest path."
    elif not trace.crc_ok.any():
        answer = (
            "No path passes the CRC, so the decoder knows that it has failed. "
            "It returns its best guess."
        )
    elif trace.winner:
        rejected = f"{trace.winner} likelier paths" if trace.winner > 1 else "likeliest path"
        answer = (
            f"The CRC rejects the {rejected}, so the decoder returns path {shown(trace.winner)}."
        )
    else:
        answer = "The likeliest path passes the CRC, and the decoder returns it."
    if trace.paths[trace.winner] == sent:
        return f"{span('good', '✓ Decoded correctly.')} {answer}"
    position = pruned_at(trace, sent)
    cause = (
        "The sent path is in the list, but another is at least as likely: "
        "a longer list would not help."
        if position is None
        else f"The sent path was pruned at bit {shown(position)}."
    )
    winner = trace.paths[trace.winner]
    if (
        position is not None
        and trace.crc_ok[trace.winner]
        and is_likelier(code, llrs, winner, sent)
    ):
        cause += " But the word returned is likelier anyway: a longer list would not help."
    return f"{span('bad', '✗ Decoded wrongly.')} {answer} {cause}"


def list_table(code: Code, step: TraceStep | Trace, sent: Path) -> str:
    """The ranked list after a step, or with the CRC's verdicts at the end of a trace."""
    parts, rows, marked = shares(step.log_probabilities), [], []
    for rank, index in enumerate(np.argsort(-step.log_probabilities, kind="stable").tolist()):
        path = step.paths[index]
        bits = [
            str(path[at]) if path[at] == sent[at] else span("bad", f"<u>{path[at]}</u>")
            for at in code.information_set
            if at < len(path)
        ]
        word = (
            f"<code>{''.join(bits[: code.k]) or '…'} {span('soft', ''.join(bits[code.k :]))}</code>"
        )
        notes = ["sent"] * (path == sent[: len(path)])
        marked += [rank] * len(notes)
        verdict = "–"
        if isinstance(step, Trace):
            notes += ["<b>returned</b>"] * (index == step.winner)
            if code.crc:
                verdict = (
                    span("good", "✓&nbsp;pass")
                    if step.crc_ok[index]
                    else span("bad", "✗&nbsp;fail")
                )
        rows.append((shown(rank), word, f"{parts[index]:.1%}", verdict, ", ".join(notes)))
    carried = "Message" if code.message_positions is None else "Information bits"
    head = "Rank", carried + ", CRC" * bool(code.crc), "Share of the list", "Check", ""
    return "<h4>The list, with wrong bits underlined</h4>" + markup.table(head, rows, marked)
