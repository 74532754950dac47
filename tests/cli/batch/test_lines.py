"""Standard input gives the same lines however it is encoded and however it arrives."""

import codecs
import io
import os
import threading
import tracemalloc

import pytest

from dpm import FileError, InputError
from dpm.cli.batch.lines import BadLine, Block, read_blocks
from dpm.limits import Limits

WORDS = ["גמרה", "gamra", "", "ʃaʔal", "יגמרו"]


class Pipe(io.BufferedIOBase):
    """Gives one chunk for each read."""

    def __init__(self, chunks):
        self.chunks = iter(chunks)

    def read1(self, size=-1):
        return next(self.chunks, b"")


def read(data, size=1 << 16, encoding=None, **limits):
    chunks = (data[at : at + size] for at in range(0, len(data), size))
    lines = []
    for item in read_blocks(encoding, Limits(**limits), Pipe(chunks)):
        assert item[0] == len(lines) + 1
        lines += [item] if isinstance(item, BadLine) else item.data.decode().split("\n")[:-1]
    return lines


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_marks_encodings_and_line_ends_however_they_are_cut(mark, encoding, end):
    for last in (end, ""):
        data = (mark + end.join(WORDS) + last).encode(encoding)
        for size in (1, 2, 3, 7, 1000):
            assert read(data, size) == WORDS


@pytest.mark.parametrize("text", ["גמרה", "ab", "किताब\nघर\n", "書く\n読む\n"])
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32"])
def test_wide_encodings_in_any_script(text, encoding):
    assert read(text.encode(encoding)) == text.split()


@pytest.mark.parametrize("data", [b"gam\0ra\nx\n", b"a\0\n", b"kat\n\0x\nb\n", b"\0\0\0\0\n"])
def test_a_stray_null_does_not_make_utf16(data):
    assert read(data) == data.decode().split("\n")[:-1]


def test_no_input_is_no_lines():
    assert read(b"") == read(codecs.BOM_UTF8) == read(codecs.BOM_UTF16_LE) == []


@pytest.mark.parametrize("line", [b"a\n", b"a\r", "ab\n".encode("utf-16")])
def test_a_line_is_handed_on_before_the_next_read(line):
    def chunks():
        yield line
        raise AssertionError("read ahead")

    assert next(read_blocks(None, Limits(), Pipe(chunks()))).data.startswith(b"a")


def test_undecodable_lines_are_named_and_the_rest_is_read():
    first, bad, last = read(b"gamra\n" + "גמרה\n".encode("cp1255") + "יגמרו\n".encode())
    assert (first, bad.number, last) == ("gamra", 2, "יגמרו")
    assert "--encoding windows-1255" in bad.error


def test_utf16_that_is_cut_short():
    good, bad = read("gamra\ngomer".encode("utf-16")[:-1])
    assert good == "gamra"
    assert "cut short" in bad.error


@pytest.mark.parametrize("actual", ["cp1255", "utf-8", "utf-8-sig", "utf-16"])
def test_the_option_names_the_encoding_of_what_is_not_unicode(actual):
    data = "gamra\nגמרה\n".encode(actual)
    assert read(data, 3, "Windows-1255") == ["gamra", "גמרה"]


def test_a_code_page_holds_once_it_has_shown_itself():
    assert read("мама\nЕё\n".encode("cp1251"), 5, "cp1251") == ["мама", "Её"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("windows1255x", "did you mean 'windows-1255'"),
        *((name, "convert the text") for name in ("rot13", "hex", "utf-7", "idna", "cp500")),
    ],
)
def test_encodings_that_cannot_be_used(name, message):
    with pytest.raises(InputError, match=message):
        read(b"a\n", encoding=name)


def test_a_compressed_list_is_refused_as_a_whole():
    with pytest.raises(FileError, match="compressed"):
        read(b"\x1f\x8b\x08\0\n")


def test_an_endless_line_takes_little_memory():
    chunks = [b"gamra\n", *[b"a" * 65536] * 500, b"\ngomer"]
    tracemalloc.start()
    first, bad, last = read_blocks(None, Limits(), Pipe(chunks))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (first, bad.number, last) == (Block(1, b"gamra\n"), 2, Block(3, b"gomer\n"))
    assert "--limit word_length=N" in bad.error
    assert peak < 2_000_000


def test_a_raised_limit_lets_a_long_line_through():
    assert isinstance(read(b"a" * 300_000)[0], BadLine)
    assert read(b"a" * 300_000, word_length=300_000) == ["a" * 300_000]


def test_a_non_blocking_pipe_is_read_to_its_end():
    source, sink = os.pipe()
    os.set_blocking(source, False)
    threading.Timer(0.05, lambda: (os.write(sink, b"gamra\n"), os.close(sink))).start()
    with open(source, "rb") as stream:
        assert list(read_blocks(None, Limits(), stream)) == [Block(1, b"gamra\n")]
