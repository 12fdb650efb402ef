"""Drawings of an average: the alligation cross, and a beam that balances on the average."""

from collections.abc import Sequence
from dataclasses import dataclass

from quizapp.figures.canvas import LEFT, RIGHT, Arrow, Canvas, listed, scale
from quizapp.figures.figure import WIDTH, Figure
from quizapp.figures.spacing import LINE


@dataclass(frozen=True, slots=True)
class CrossSide:
    name: str
    value: str
    subtraction: str  # the other side's distance from the mean, which is this side's share
    distance: str
    parts: str  # that distance in the lowest terms


@dataclass(frozen=True, slots=True)
class Weight:
    at: float
    size: float
    text: str
    name: str
    distance: str  # from the average


def cross(sides: Sequence[CrossSide], mean_name: str, mean: str) -> Figure:
    """The two values above, their mean in the middle, and under each value its share of the mixture."""
    canvas, middle = Canvas(), WIDTH / 2
    canvas.label((middle, 60), mean_name)
    canvas.label((middle, 60 + LINE), mean, bold=True)
    for way, side in zip((-1, 1), sides, strict=True):
        x = middle + way * 76
        canvas.label((x, 9), side.name)
        canvas.label((x, 9 + LINE), side.value, bold=True)
        canvas.line((x - way * 14, 38), (middle + way * 36, 51))
        canvas.arrow((middle + way * 34, 88), (x - way * 12, 104))
        canvas.label((x, 117), side.subtraction)
        canvas.label((x, 117 + LINE), f"= {side.distance}")
        canvas.box((x - 26, 148), (x + 26, 174), "dark")
        canvas.label((x, 161), side.parts, bold=True)
    canvas.label((middle, 161), ":", bold=True)
    first, second = sides
    return canvas.finish(
        174,
        [
            listed("Alligation cross", (f"{side.name} {side.value}" for side in sides)),
            f"{mean_name} {mean}",
            *(f"{side.name} takes {side.subtraction} = {side.distance}" for side in sides),
            f"The ratio is {first.parts} : {second.parts}",
        ],
    )


def balance(weights: Sequence[Weight], average: float, average_text: str) -> Figure:
    """Blocks on a beam, each as tall as it is heavy, with their distances from the average."""
    canvas = Canvas()
    x_of = scale((weight.at for weight in weights), LEFT + 34, RIGHT - 34)
    heaviest = max(weight.size for weight in weights)
    tallest = 20 if all(weight.size == heaviest for weight in weights) else 42
    top = 2 + LINE * any(weight.name for weight in weights)
    beam, pivot = top + LINE + tallest, x_of(average)
    canvas.label_row(9, ((x_of(weight.at), weight.name) for weight in weights))
    canvas.label_row(top + 7, ((x_of(weight.at), weight.text) for weight in weights), bold=True)
    for weight in weights:
        x = x_of(weight.at)
        fill_top = beam - tallest * weight.size / heaviest
        canvas.box((x - 10, fill_top), (x + 10, beam), "light" if weight.at < average else "dark")
    canvas.line((LEFT + 14, beam), (RIGHT - 14, beam), stroke="thick")
    canvas.polygon((pivot, beam + 2), (pivot - 9, beam + 16), (pivot + 9, beam + 16), fill="solid")
    canvas.label_row(beam + 27, [(pivot, average_text)], bold=True)
    apart = sorted((w for w in weights if w.at != average), key=lambda weight: abs(weight.at - average))
    bottom = canvas.arrow_rows(beam + 38, [Arrow(average, w.at, w.distance) for w in apart], x_of)
    said = (listed(weight.name, [f"{weight.text}, which is {weight.distance}"]) for weight in weights)
    return canvas.finish(bottom, [f"A beam balances on one point: {average_text}", *said])
