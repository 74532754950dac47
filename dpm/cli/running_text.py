"""`dpm parse --text`: the answers to the tokens of running text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from dpm.cli.batch.blocks import Reply, emit
from dpm.cli.formats import Format, table
from dpm.lookup.native import packed
from dpm.lookup.results import Result
from dpm.lookup.templates import Template
from dpm.lookup.text.reading import TextReader
from dpm.lookup.text.tokens import KINDS, Kind, Token

# Room for the words of some millions of tokens.
_MEMO_BYTES = 64 << 20
_OFFSETS = (b', "start": ', b', "end": ', b"}\n")
_LINE = re.compile(r"[^\n\r]*[\n\r]?")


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

        _by_sentence(reader, passages, Conllu(session, reader.spelling).sentence)
        return
    form = Format(format_name, session.resources.categories, generating=False)
    if form.name == "table":
        _by_sentence(reader, passages, _table)
        return
    if session.native:
        from dpm.lookup._speedups import Memo, TokenWriter
    else:
        from dpm.lookup.memo import Memo
        from dpm.lookup.text.writing import TokenWriter
    writer = TokenWriter(
        Memo(_MEMO_BYTES),
        reader.classes,
        tuple(_answerer(reader, form, kind) for kind in KINDS),
        _OFFSETS * (form.name == "json"),
        _write,
    )
    _write(form.header().encode())
    for passage in passages:
        writer.add(passage)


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
    return lambda token: shortcut(token) or in_python(token)


def _by_sentence(
    reader: TextReader, passages: Iterable[bytes], render: Callable[[int, list[Token]], str]
) -> None:
    from dpm.lookup.text.sentences import sentences

    output: list[str] = []

    def flush() -> None:
        _write("".join(output).encode())
        output.clear()

    def tokens() -> Iterator[Token | None]:
        passed = 0
        for passage in passages:
            for line in _LINE.findall(passage.decode()):
                yield from reader.tokens(line, passed)
                passed += len(line)
                if line.endswith(("\n", "\r")):
                    yield None
            flush()

    for number, sentence in enumerate(sentences(tokens()), 1):
        output.append(render(number, sentence))
    flush()


def _table(number: int, sentence: list[Token]) -> str:
    """A row for each analysis, and one for each word or number without any."""
    rows: list[tuple[str, Result | None]] = [
        (token.text, result)
        for token in sentence
        if token.kind != "punctuation"
        for result in token.results or (None,)
    ]
    return "\n" * (number > 1) + table([r for _, r in rows], [text for text, _ in rows])
