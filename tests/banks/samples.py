"""Files of questions, built as teachers' programs would save them."""

import io

from PIL import Image

from quizapp.banks.reading import read_bank, read_pasted


def read(source):
    if isinstance(source, str):
        return read_pasted(source)
    if not isinstance(source, bytes):
        source.save(saved := io.BytesIO())
        source = saved.getvalue()
    return read_bank(source)


def clear(source):
    items = read(source)
    assert [(item.place, item.problems) for item in items if item.problems] == []
    return [question for item in items for question in item.fixed.questions]


def brief(source):
    """Each question as "text | option | *right option", or "text = answer"."""
    return [
        " | ".join([q.text, *("*" * (at == q.right) + o.text for at, o in enumerate(q.options))])
        + (q.answer and f" = {q.answer}")
        for q in clear(source)
    ]


def unclear(source):
    return {item.place: " ".join(item.problems) for item in read(source) if item.problems}


def png(colour="red", size=(40, 20)):
    Image.new("RGB", size, colour).save(saved := io.BytesIO(), "PNG")
    return saved.getvalue()
