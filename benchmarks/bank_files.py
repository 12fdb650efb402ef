"""How long 500 questions take to read, in each kind of file: `python -m benchmarks.bank_files`."""

import io
import time

from docx import Document

from quizapp.banks.reading import read_bank
from quizapp.exports.spreadsheets import Sheet, to_csv, to_xlsx

COUNT = 500


def files() -> dict[str, bytes]:
    rows = [["Question", "A", "B", "C", "D", "Answer"]]
    lines, gift, moodle = [], "", ""
    for number in range(1, COUNT + 1):
        text = f"A dealer marks a fan at ₹{number}00 and allows a discount of 12%. What does the buyer pay?"
        options = [f"₹{number * share}" for share in (88, 12, 112, 100)]
        rows.append([text, *options, "A"])
        labelled = (f"({name}) {option}" for name, option in zip("abcd", options, strict=True))
        lines += [f"{number}. {text}", *labelled, "Ans: (a)"]
        gift += f"{text}{{={' ~'.join(options)}}}\n\n"
        moodle += f'<question type="multichoice"><questiontext><text><![CDATA[<p>{text}</p>]]></text>'
        moodle += "</questiontext>"
        for place, option in enumerate(options):
            moodle += f'<answer fraction="{0 if place else 100}"><text>{option}</text></answer>'
        moodle += "</question>"
    document, word = Document(), io.BytesIO()
    for line in lines:
        document.add_paragraph(line)
    document.save(word)
    return {
        "Excel": to_xlsx([Sheet("Questions", rows)]),
        "CSV": to_csv(rows),
        "Word": word.getvalue(),
        "Text": "\n".join(lines).encode(),
        "GIFT": gift.encode(),
        "Moodle XML": f"<quiz>{moodle}</quiz>".encode(),
    }


def main() -> None:
    for name, data in files().items():
        start = time.process_time()
        clear = sum(not item.problems for item in read_bank(data))
        print(f"{name:<12}{clear:>5} clear questions{time.process_time() - start:>7.2f} s of processor time")


if __name__ == "__main__":
    main()
