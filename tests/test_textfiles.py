import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quizapp.textfiles import NotText, decode


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("text", ["roll,name\n1,José ₹\n", "मीरा जोशी\nகவின்\n", "a"])
def test_unicode_reads_with_or_without_a_mark(encoding, mark, text):
    assert decode((mark + text).encode(encoding)) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("1,José", "cp1252"),
        ("D’Souza\xa0Neil – 12½% × £5", "cp1252"),
        ("Zoë Müller,RENÉE,Conceição", "cp1252"),
        ("José Müller,Renée D’Souza", "mac_roman"),
        ("José Müller,Renée Peña", "cp850"),
        ("Это список учеников нашего класса, которые написали контрольную работу по математике", "cp1251"),
    ],
)
def test_code_pages_read(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_a_short_file_in_another_script_is_refused_until_its_encoding_is_given():
    data = "name\nИван".encode("cp1251")
    with pytest.raises(NotText, match=r"Line 2 .* UTF-8"):
        decode(data)
    assert decode(data, "windows-1251") == "name\nИван"
    with pytest.raises(NotText, match="not a known encoding"):
        decode(data, "hindi")


def test_damaged_utf8_is_not_taken_for_a_code_page():
    with pytest.raises(NotText, match="Line 2 is not valid UTF-8"):
        decode("मीरा\n".encode() + b"Jos\xe9")


def test_line_ends_are_normalised():
    assert decode(b"a\r\nb\rc\n\x1a") == "a\nb\nc\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7", "PDF"),
        (b"PK\x03\x04", "zip"),
        (bytes(range(256)), "binary"),
        (b"roll,na\0me\n", "binary"),
    ],
)
def test_binary_is_refused_by_name(data, cause):
    with pytest.raises(NotText, match=cause):
        decode(data)


@given(st.binary())
def test_any_bytes_give_clean_text_or_a_refusal(data):
    with contextlib.suppress(NotText):
        assert not {"\r", "\0"} & set(decode(data))


@pytest.mark.parametrize("encoding", ["ascii", "utf-7", "idna"])
def test_a_byte_that_the_named_encoding_lacks_is_refused_with_its_line(encoding):
    with pytest.raises(NotText, match="Line 2 is not valid"):
        decode(b"Asha\nRa\xfbl\n", encoding)
