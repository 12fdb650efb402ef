"""How well synthetic photos of bubble sheets are read: `python -m benchmarks.answer_sheets --seed N`."""

import argparse
import time
from collections import Counter
from dataclasses import dataclass
from random import Random
from statistics import median

import pypdfium2

from benchmarks.sheet_marks import AWKWARD, PLAIN, Meant, choose_marks, fill_in
from benchmarks.sheet_photos import any_shot, photocopy, photograph
from quizapp.bubbles.codes import new_sheet_code
from quizapp.bubbles.files import pages_of
from quizapp.bubbles.geometry import BubbleRow, lay_out
from quizapp.bubbles.plan import BubbleSheet, plan_sheets
from quizapp.bubbles.reader import read_page
from quizapp.bubbles.readings import RowReading, UnreadableScan
from quizapp.exports.bubble_sheets import write_bubble_sheets

_PRINTED = 10 * 25.4 / 72  # ten pixels to a millimetre, as pixels to a point


@dataclass(frozen=True)
class Sample:
    sheet: BubbleSheet
    meant: dict[int, Meant]  # by position
    photo: bytes


def sample(seed: int, number: int) -> Sample:
    rng = Random(f"{seed} {number}")
    options = rng.choice((4, 4, 4, 5, 5, 6))
    count = min(rng.choice((20, 30, 50, 75, 100)), 75 if options == 6 else 100)
    rows = tuple(BubbleRow(str(n + 1), rng.choices((options, 2, 0), (94, 3, 3))[0]) for n in range(count))
    sheet = BubbleSheet(new_sheet_code(rng), "Asha Verma", str(number + 1), "Set 2", rows)
    printed = pypdfium2.PdfDocument(write_bubble_sheets(plan_sheets("Unit test", "Class 8 B", [sheet])))
    page = printed[0].render(scale=_PRINTED, grayscale=True).to_pil().convert("L")
    if rng.random() < 0.3:
        page = photocopy(page, rng)
    marks = choose_marks(lay_out(rows)[0].rows, rng)
    photo = photograph(fill_in(page, marks, rng, pencil=rng.random() < 0.5), any_shot(rng), rng)
    return Sample(sheet, {row.position: meant for row, meant in marks.items()}, photo)


def outcome(row: RowReading, meant: Meant) -> str:
    """An awkward row that is not flagged counts as wrong, even if the option read is the one meant."""
    if row.doubt:
        return "flagged"
    return "right" if meant.kind in PLAIN and row.option == meant.option else "wrong"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--photos", type=int, default=200)
    asked = parser.parse_args()
    rows: Counter[tuple[str, str]] = Counter()
    refused: Counter[str] = Counter()
    seconds = []
    for number in range(asked.photos):
        made = sample(asked.seed, number)
        began = time.process_time()
        try:
            reading = read_page(pages_of(made.photo)[0](), {made.sheet.code: made.sheet.rows})
        except UnreadableScan as error:
            refused[error.fault] += 1
            continue
        seconds.append(time.process_time() - began)
        for row in reading.rows:
            meant = made.meant[row.position]
            rows[meant.kind, outcome(row, meant)] += 1
            if outcome(row, meant) == "wrong":
                print(f"Photo {number}, row {row.position + 1}: {meant} was read as {row.option}")
    print(f"{asked.photos} photos, {refused.total()} refused {dict(refused)}")
    print(f"Processor time for a photo: median {median(seconds):.2f} s, most {max(seconds):.2f} s")
    print(f"{'':20}{'rows':>8}{'right':>8}{'flagged':>8}{'wrong':>8}")
    groups = {kind: [kind] for kind in (*PLAIN, *AWKWARD)} | {
        "all plain": [*PLAIN],
        "all awkward": [*AWKWARD],
    }
    for name, kinds in groups.items():
        counts = [sum(rows[kind, each] for kind in kinds) for each in ("right", "flagged", "wrong")]
        print(f"{name:20}" + "".join(f"{count:8}" for count in (sum(counts), *counts)))


if __name__ == "__main__":
    main()
