"""`dpm parse --text`: the answers to the tokens of running text."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import repeat

from dpm.cli.batch.blocks import Reply, emit
from dpm.cli.formats import Format, table
from dpm.lookup.native import packed
from dpm.lookup.results import Result
from dpm.lookup.templates import Template
from dpm.lookup.text.reading import TextReader
from dpm.lookup.text.tokens import KINDS, Kind, Span

# Room for the words of some millions of tokens.
_MEMO_BYTES = 64 << 20
_OFFSETS = (b', "start": ', b', "end": ', b"}\n")


def _write(output: bytes) -> None:
    emit(Reply(output, ""))


def _unclosed(layout: Template, kind: Kind) -> Template:
    """JSON with the token's kind, and left open for its offsets."""
    after, nothing, failed = (
        text.removesuffix("}}\n") + f', "kind": "{kind}"'
        for text in (layout.after, layout.nothing, layout.failed)
    )
    return layout._replace(after=after, nothing=nothing, failed=failed)


def answer_text(reader: TextReader, passages: Iterable[bytes], format_name: str | None) -> None:
    """Answer passages of UTF-8, each before asking for the next."""
    session = reader.session
    if format_name == "conllu":
        from dpm.lookup.text.conllu import Conllu

        _by_sentence(reader, passages, Conllu(reader).sentence)
        return
    form = Format(format_name, session.resources.categories, generating=False)
    if form.name == "table":
        _by_sentence(reader, passages, functools.partial(_table, reader))
        return
    answers = tuple(_answerer(reader, form, kind) for kind in KINDS)
    add = _writer(reader, answers, _OFFSETS * (form.name == "json"), _write)
    _write(form.header().encode())
    for passage in passages:
        add(passage)


def _writer(
    reader: TextReader,
    answers: Sequence[Callable[[bytes], bytes]],
    offsets: Sequence[bytes],
    write: Callable[[bytes], None],
) -> Callable[[bytes], None]:
    """A function that takes text, and writes the answer to each of its tokens."""
    if reader.session.native:
        from dpm.lookup._speedups import Memo, TokenWriter
    else:
        from dpm.lookup.memo import Memo
        from dpm.lookup.text.writing import TokenWriter
    return TokenWriter(Memo(_MEMO_BYTES), reader.classes, answers, offsets, write).add


def _answerer(reader: TextReader, form: Format, kind: Kind) -> Callable[[bytes], bytes]:
    layout, native = form.layout, reader.session.native
    if layout and form.name == "json":
        layout = _unclosed(layout, kind)
    render = layout.render if layout else form.render
    if kind != "word":
        return lambda token: render(token.decode(), []).encode()

    def in_python(token: bytes) -> bytes:
        return render(token.decode(), *reader.look_up(token.decode())).encode()

    if not (native and layout):
        return in_python
    shortcut = native.parser(reader.spelling, reader.guesses, (*packed(layout), b"rare last"))
    quote = reader.quote.encode()
    return lambda token: (token == token.strip(quote) and shortcut(token)) or in_python(token)


def _by_sentence(
    reader: TextReader, passages: Iterable[bytes], render: Callable[[int, list[Span]], str]
) -> None:
    from dpm.lookup.text.sentences import sentences

    output: list[str] = []

    def flush() -> None:
        _write("".join(output).encode())
        output.clear()

    # The extension finds tokens fastest. It gives the fields of each, and no token has a tab.
    found = bytearray()
    answers = tuple(f"%b\t{kind}".encode().__mod__ for kind in KINDS)
    add = _writer(reader, answers, (b"\t",) * 3, found.extend)

    def tokens() -> Iterator[Span | None]:
        for passage in passages:
            for line in passage.splitlines(keepends=True):
                add(line)
                fields = iter(found.decode().split("\t")[:-1])
                found.clear()
                spans = zip(fields, fields, map(int, fields), map(int, fields), strict=True)
                yield from map(tuple.__new__, repeat(Span), spans)
                if line.endswith((b"\n", b"\r")):
                    yield None
            flush()

    for number, sentence in enumerate(sentences(tokens()), 1):
        output.append(render(number, sentence))
    flush()


def _table(reader: TextReader, number: int, sentence: list[Span]) -> str:
    """A row for each analysis, and one for each word or number without any."""
    rows: list[tuple[str, Result | None]] = [
        (token.text, result)
        for token in sentence
        if token.kind != "punctuation"
        for result in reader.results(token.text, token.kind) or (None,)
    ]
    return "\n" * (number > 1) + table([r for _, r in rows], [text for text, _ in rows])
