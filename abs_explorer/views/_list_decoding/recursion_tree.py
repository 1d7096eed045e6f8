"""The channels that a decoder computes, and the probabilities of the latest one."""

from collections.abc import Sequence

from abs_explorer._decoding.readable.trace import TraceStep
from abs_explorer.views._kit.markup import shown, sub
from abs_explorer.views._kit.picture import Point, Svg

_LEFT, _RIGHT, _ROW = 48, 9, 36


def channel_name(step: TraceStep) -> str:
    """V for a pair and W for a single bit, as in the paper."""
    return f"{'W' if step.transform in '−+' else 'V'}{sub(shown(step.position))}"


def paint_recursion(steps: Sequence[TraceStep], done: int, tone: str, width: int) -> Svg:
    """All transforms of a trace, of which the first ``done`` steps have happened."""
    transforms = [(at, step) for at, step in enumerate(steps) if step.event == "transform"]
    n = max(step.size for _, step in transforms)
    single = transforms[0][1].transform == "−"
    svg = Svg(width, _ROW * (n.bit_length() - 1 + single) - 8)

    def place(size: int, position: int) -> Point:
        share = (position + (0.5 if single else 1)) / size
        return _LEFT + (width - _LEFT - _RIGHT) * share, 14 + _ROW * (
            size.bit_length() - 2 + single
        )

    for size in (2**depth for depth in range(1 - single, n.bit_length())):
        svg.text(0, place(size, 0)[1], f"size {size}", "start")
    latest = {1: (-1, place(1, 0))} if single else {}
    parents, edges = {}, {}
    for at, step in transforms:
        latest[step.size] = at, place(step.size, step.position)
        if step.size // 2 in latest:
            parents[at], start = latest[step.size // 2]
            edges[at] = [start, latest[step.size][1]]
    active = [at for at, _ in transforms if at < done][-1:]
    while active and active[-1] in parents:
        active.append(parents[active[-1]])
    svg.lines((edge for at, edge in edges.items() if at >= done), "rule")
    svg.lines((edge for at, edge in edges.items() if at < done), "faint")
    svg.lines((edges[at] for at in active if at in edges), tone, 2.5)
    for at, step in sorted(transforms, key=lambda each: each[0] in active):
        x, y = place(step.size, step.position)
        lit, now = at in active, active[:1] == [at]
        radius = 10.0 if lit else min(10.0, (width - _LEFT - _RIGHT) / step.size / 2 - 0.5)
        svg.circle(
            x,
            y,
            radius,
            tone if now else "panel" if at < done else "page",
            stroke_width=2 if lit else 1,
            stroke=tone if lit else "soft" if at < done else "rule",
            part="now" if now else None,
            value=step.transform,
            tip=f"{channel_name(step)} of size {step.size}, by the {step.transform} transform",
        )
        if radius >= 7:
            svg.text(
                x,
                y - 0.5,
                step.transform,
                fill="page" if now else "ink" if at < done else "faint",
                font_size=int(radius) + (2 if len(step.transform) == 1 else -1),
            )
    return svg


def paint_probabilities(step: TraceStep, path: int, tone: str, width: int) -> Svg:
    """The two or four probabilities of a transform, for one path and the first copy."""
    assert step.probabilities is not None  # the step is a transform
    values = step.probabilities[path, 0].tolist()
    svg, cell = Svg(width, 96), width / len(values)
    svg.lines([[(0, 76), (width, 76)]], "rule")
    for index, value in enumerate(values):
        x = cell * (index + 0.5)
        svg.rect(
            x - 24, 76 - 58 * value, 48, 58 * value, tone, part="probability", value=f"{value:.6g}"
        )
        svg.text(x, 67 - 58 * value, f"{value:.3f}", fill="ink")
        svg.text(x, 87, f"({index >> 1}, {index & 1})" if len(values) == 4 else index)
    return svg
