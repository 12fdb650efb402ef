"""Counts the pages of a PDF in one column and in two, as a mean over several papers of each shape.

python benchmarks/paper_pages.py [--papers 10]
"""

import argparse
import io
from dataclasses import replace
from random import Random

from pypdf import PdfReader

from quizapp.exports.formats import export
from quizapp.exports.presets import PRESETS
from quizapp.exports.worksheet import Layout, QuestionSet, Worksheet
from quizapp.questions.catalogue import load_catalogue
from quizapp.services.worksheets.drawing import Drawer
from quizapp.services.worksheets.first_paper import first_paper
from quizapp.services.worksheets.first_set import MIXES, first_set

# A preset, or a number of questions with options; and the audience.
PAPERS = (
    ("unit-test", "class-8"),
    ("periodic-test", "class-8"),
    ("term-exam", "class-8"),
    (20, "class-8"),
    (50, "ssc"),
)


def drawn(shape: str | int, audience: str, papers: int) -> Worksheet:
    catalogue = load_catalogue()
    kinds = catalogue.select(audience=audience)
    drawers = [Drawer(catalogue, 4, Random(seed)) for seed in range(papers)]
    if isinstance(shape, int):
        layout, sets = Layout(), [first_set(each, kinds, shape, MIXES["mixed"]) for each in drawers]
    else:
        layout = PRESETS[shape].layout
        sets = [first_paper(each, kinds, layout.sections) for each in drawers]
    return Worksheet(layout, tuple(QuestionSet(tuple(each)) for each in sets))


def pages(worksheet: Worksheet, columns: int) -> int:
    layout = replace(worksheet.layout, school="A school", key="none", columns=columns)
    return len(PdfReader(io.BytesIO(export(replace(worksheet, layout=layout), "pdf").main)).pages)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--papers", type=int, default=10, help="different papers of each shape")
    papers = max(parser.parse_args().papers, 1)
    print("paper          audience  one column  two columns")
    for shape, audience in PAPERS:
        worksheet = drawn(shape, audience, papers)
        one, two = (pages(worksheet, columns) / papers for columns in (1, 2))
        print(f"{shape!s:14} {audience:8} {one:11.1f} {two:12.1f}", flush=True)


if __name__ == "__main__":
    main()
