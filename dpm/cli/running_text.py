"""`dpm parse --text`: the answers to the tokens of running text."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple, TypeVar

from dpm.cli.batch.blocks import Reply, emit
from dpm.cli.formats import Format, table
from dpm.errors import FileError
from dpm.language import shortcuts
from dpm.language.text.reading import TextReader
from dpm.lookup.results import Result
from dpm.lookup.templates import Template
from dpm.lookup.text.tokens import KINDS, Kind, Span

# Room for the words of some millions of tokens.
_MEMO_BYTES = 64 << 20
_OFFSETS = (b', "start": ', b', "end": ', b"}\n")
_REMEMBERED = 1 << 16
_Sentence = TypeVar("_Sentence")


class TextFormats(NamedTuple):
    """The options --input, --format and --flat-tree."""

    input: str | None
    output: str | None
    flat_tree: bool


def _write(output: bytes) -> None:
    emit(Reply(output, ""))


def _unclosed(layout: Template, kind: Kind) -> Template:
    """JSON with the token's kind, and left open for its offsets."""
    after, nothing, failed = (
        text.removesuffix("}}\n") + f', "kind": "{kind}"'
        for text in (layout.after, layout.nothing, layout.failed)
    )
    return layout._replace(after=after, nothing=nothing, failed=failed)


def answer_text(reader: TextReader, passages: Iterable[bytes], formats: TextFormats) -> None:
    """Answer passages of UTF-8, each before asking for the next."""
    input_format, passages = _recognized(formats.input, iter(passages))
    if formats.output == "cg":
        from dpm.language.text.cohorts import cohort

        def answer(kind: Kind, token: bytes) -> bytes:
            return cohort(reader, token.decode(), kind).encode()

        answers = tuple(functools.partial(answer, kind) for kind in KINDS)
        _by_token(reader, passages, input_format, answers, ())
    elif formats.output == "conllu":
        _as_conllu(reader, passages, input_format, formats.flat_tree)
    else:
        form = Format(formats.output, reader.language, generating=False)
        if form.name == "table":
            find = functools.partial(_sentences, reader, input_format)
            _by_sentence(passages, find, functools.partial(_table, reader))
            return
        _write(form.header().encode())
        offsets = _OFFSETS if form.name == "json" else ()
        answerers = tuple(_answerer(reader, form, kind) for kind in KINDS)
        _by_token(reader, passages, input_format, answerers, offsets)


def _recognized(asked: str | None, passages: Iterator[bytes]) -> tuple[str, Iterator[bytes]]:
    """The format of the input, which shows by itself if it is CoNLL-U, and all its passages."""
    if asked:
        return asked, passages
    from dpm.lookup.text.tokenized import looks_like_conllu

    first = next(passages, b"")
    return "conllu" if looks_like_conllu(first) else "prose", chain([first], passages)


def _as_conllu(
    reader: TextReader, passages: Iterable[bytes], input_format: str, flat_tree: bool
) -> None:
    from dpm.language.text.annotation import Annotator, with_flat_tree
    from dpm.language.text.conllu import Conllu
    from dpm.lookup.text.tokenized import lines_of, read_conllu

    def finished(render: Callable[[int, _Sentence], str]) -> Callable[[int, _Sentence], str]:
        return (lambda n, sentence: with_flat_tree(n, render(n, sentence))) if flat_tree else render

    if input_format == "conllu":
        render = finished(Annotator(reader).sentence)
        _by_sentence(passages, lambda text: read_conllu(lines_of(text), reader.classes), render)
    else:
        find = functools.partial(_sentences, reader, input_format)
        _by_sentence(passages, find, finished(Conllu(reader).sentence))


def _by_token(
    reader: TextReader,
    passages: Iterable[bytes],
    input_format: str,
    answers: Sequence[Callable[[bytes], bytes]],
    offsets: Sequence[bytes],
) -> None:
    if input_format in ("prose", "sentences"):
        add = _writer(reader, answers, offsets, _write)
        for passage in passages:
            add(passage)
        return
    ending = b"%d".join(offsets).decode()

    @functools.lru_cache(_REMEMBERED)
    def answer(token: str, kind: Kind) -> str:
        return answers[KINDS.index(kind)](token.encode()).decode()

    def render(_: int, sentence: list[Span]) -> str:
        return "".join(
            answer(token.text, token.kind) + (ending and ending % (token.start, token.end))
            for token in sentence
        )

    _by_sentence(passages, functools.partial(_sentences, reader, input_format), render)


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
    layout = form.layout
    if layout and form.name == "json":
        layout = _unclosed(layout, kind)
    render = layout.render if layout else form.render
    if kind != "word":
        return lambda token: render(token.decode(), []).encode()

    def in_python(token: bytes) -> bytes:
        return render(token.decode(), *reader.look_up(token.decode())).encode()

    if not layout:
        return in_python
    shortcut = shortcuts.parser(
        reader.language, layout, reader.spelling, reader.guesses, reader.category, in_text=True
    )
    if not shortcut:
        return in_python
    quote = reader.quote.encode()
    return lambda token: (token == token.strip(quote) and shortcut(token)) or in_python(token)


def _by_sentence(
    passages: Iterable[bytes],
    find: Callable[[Iterable[bytes]], Iterable[_Sentence]],
    render: Callable[[int, _Sentence], str],
) -> None:
    output: list[str] = []

    def flush() -> None:
        _write("".join(output).encode())
        output.clear()

    def flushing() -> Iterator[bytes]:
        for passage in passages:
            yield passage
            flush()

    try:
        for number, sentence in enumerate(find(flushing()), 1):
            output.append(render(number, sentence))
    except FileError:
        # The sentences before a bad one have their answers.
        flush()
        raise
    flush()


def _sentences(
    reader: TextReader, input_format: str, passages: Iterable[bytes]
) -> Iterable[list[Span]]:
    from dpm.lookup.text.sentences import Stops, sentences
    from dpm.lookup.text.tokenized import lines_of, read_conllu, read_tokens

    if input_format == "tokens":
        return read_tokens(lines_of(passages), reader.classes)
    if input_format == "conllu":
        given = read_conllu(lines_of(passages), reader.classes)
        return ([token.span for token in sentence.tokens] for sentence in given)
    outline = reader.session.resources.profile.outline
    stops = Stops(frozenset(outline.abbreviations), outline.ordinals)
    return sentences(_tokens(reader, passages), stops if input_format == "prose" else None)


def _tokens(reader: TextReader, passages: Iterable[bytes]) -> Iterator[Span | None]:
    """The tokens of prose, with None at the end of each line."""
    # The extension finds tokens fastest. It gives the fields of each, and no token has a tab.
    found = bytearray()
    answers = tuple(f"%b\t{kind}".encode().__mod__ for kind in KINDS)
    add = _writer(reader, answers, (b"\t",) * 3, found.extend)
    for passage in passages:
        for line in passage.splitlines(keepends=True):
            add(line)
            fields = iter(found.decode().split("\t")[:-1])
            found.clear()
            spans = zip(fields, fields, map(int, fields), map(int, fields), strict=True)
            yield from map(tuple.__new__, repeat(Span), spans)
            if line.endswith((b"\n", b"\r")):
                yield None


def _table(reader: TextReader, number: int, sentence: list[Span]) -> str:
    """A row for each analysis, and one for each word or number without any."""
    rows: list[tuple[str, Result | None]] = [
        (token.text, result)
        for token in sentence
        if token.kind != "punctuation"
        for result in reader.results(token.text, token.kind) or (None,)
    ]
    return ("\n" if number > 1 else "") + table([r for _, r in rows], [text for text, _ in rows])
