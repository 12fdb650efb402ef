"""Telling ink from shadow."""

from collections.abc import Callable

from PIL import Image, ImageChops, ImageFilter, ImageMath

_Pick = Callable[[Image.Image, Image.Image], Image.Image]


def evenly_lit(picture: Image.Image, widest_ink: float) -> Image.Image:
    """White wherever there is bare paper. A dark patch wider than `widest_ink` pixels is taken as shadow."""
    # Spreading the light and then the dark wipes out ink, and leaves a shadow's edge where it was.
    small = picture.reduce(2).filter(ImageFilter.BoxBlur(0.5))
    reach = round(widest_ink / 4)
    paper = _spread(_spread(small, reach, ImageChops.lighter), reach, ImageChops.darker)
    paper = paper.resize((2 * paper.width, 2 * paper.height), Image.Resampling.BILINEAR)
    lit: Image.Image = ImageMath.lambda_eval(
        lambda it: it["picture"] * 255 / it["paper"], picture=picture, paper=paper.crop((0, 0, *picture.size))
    )
    return lit.convert("L")


def _spread(picture: Image.Image, reach: int, pick: _Pick) -> Image.Image:
    """Like Pillow's MaxFilter or MinFilter, which take seconds at this size, but over an octagon.

    The corner of a square would fit into a filled bubble at a shadow's edge, and take it for more shadow.
    """
    for length, ways in ((0.41, ((1, 0), (0, 1))), (0.29, ((1, 1), (1, -1)))):
        covered, wanted = 0, round(length * reach)
        while covered < wanted:
            step = min(2 * covered + 1, wanted - covered)
            for x, y in ways:
                ahead, behind = (ImageChops.offset(picture, x * way, y * way) for way in (step, -step))
                picture = pick(picture, pick(ahead, behind))
            covered += step
    return picture
