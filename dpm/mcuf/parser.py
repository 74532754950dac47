"""From source text to statements, with a plain message for each syntax error."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedToken, v_args

from dpm.errors import Place
from dpm.limits import Limits
from dpm.mcuf import ast
from dpm.mcuf.mistakes import Mistake, explain, foreign_comment, place_of
from dpm.mcuf.report import DiagnosticLog


def _name(token: Token, arguments: tuple[ast.Term, ...] = ()) -> ast.Name:
    if token.type == "QUOTED":
        text = re.sub(r"\\(['\\])|'(')", lambda m: m[1] or m[2], token[1:-1])
        return ast.Name(place_of(token), text, True, arguments)
    if _is_variable(token):
        raise Mistake(
            place_of(token),
            f"the variable {token} stands where a name must",
            "start a name with a small letter, or quote it",
        )
    return ast.Name(place_of(token), str(token), False, arguments)


def _is_variable(token: Token) -> bool:
    return token.type == "NAME" and (token[0].isupper() or token[0] == "_")


def _named(term: ast.Term, role: str, arguments: bool = False) -> ast.Name:
    if isinstance(term, ast.Name) and (arguments or not term.arguments):
        return term
    hint = "quote a name that starts with a capital or a digit"
    simple = isinstance(term, ast.Variable | ast.Number)
    raise Mistake(term.place, f"{role} must be a name", hint if simple else "")


@v_args(inline=True)
class _Builder(Transformer[Token, Any]):
    def clause(self, head: ast.Term, _: Token, body: ast.Term, stop: Token) -> ast.Clause:
        return ast.Clause(_named(head, "the head of a clause", True), body, place_of(stop).line)

    def fact(self, head: ast.Term, stop: Token) -> None:
        hint = "write `head := Term.`, or start a directive with :-"
        raise Mistake(place_of(stop), "this clause has no body", hint)

    def definition(self, left: ast.Term, sign: Token, *rest: Any) -> ast.Partition | ast.Alias:
        if isinstance(left, ast.Name) and left.arguments:
            raise Mistake(
                place_of(sign), "a type takes no arguments", "a clause is written with :="
            )
        name, parts = _named(left, "a type"), rest[:-1]
        if len(parts) == 1:
            return ast.Alias(name, parts[0])
        return ast.Partition(name, tuple(_named(p, "a member of a partition") for p in parts))

    def features(self, owner: ast.Term, _: Token, listed: ast.Term, stop: Token) -> ast.Features:
        hint = "write `type :: [feature:type, feature:type].`"
        if not isinstance(listed, ast.List) or listed.rest is not None:
            raise Mistake(listed.place, "features are declared in a list", hint)
        paths = []
        for item in listed.items:
            if not isinstance(item, ast.Path):
                raise Mistake(item.place, "a feature needs the type of its value", hint)
            paths.append(item)
        return ast.Features(_named(owner, "a type"), tuple(paths))

    def directive(self, _: Token, call: ast.Term, stop: Token) -> ast.Directive:
        return ast.Directive(_named(call, "a directive", True))

    def goal(self, term: ast.Term, *_: Token) -> ast.Term:
        return term

    def disjunction(self, *terms: ast.Term) -> ast.Term:
        return terms[0] if len(terms) == 1 else ast.Or(terms[0].place, terms)

    def conjunction(self, *terms: ast.Term) -> ast.Term:
        return terms[0] if len(terms) == 1 else ast.And(terms[0].place, terms)

    def negation(self, sign: Token, term: ast.Term) -> ast.Term:
        return ast.Not(place_of(sign), term)

    def path(self, feature: Token, value: ast.Term) -> ast.Term:
        return ast.Path(place_of(feature), _name(feature).text, value)

    def atom(self, token: Token) -> ast.Term:
        return ast.Variable(place_of(token), str(token)) if _is_variable(token) else _name(token)

    def call(self, token: Token, arguments: tuple[ast.Term, ...]) -> ast.Term:
        return _name(token, arguments)

    def number(self, token: Token) -> ast.Term:
        return ast.Number(place_of(token), int(token))

    def sequence(
        self, bracket: Token, items: tuple[ast.Term, ...] = (), rest: ast.Term | None = None
    ) -> ast.Term:
        return ast.List(place_of(bracket), items, rest)

    def arguments(self, *terms: ast.Term) -> tuple[ast.Term, ...]:
        return terms


@functools.cache
def _lark() -> Lark:
    return Lark.open_from_package(
        "dpm.mcuf",
        "syntax.lark",
        parser="lalr",
        lexer="basic",
        start=["statement", "goal", "stray"],
        transformer=_Builder(),
    )


def _tokens(text: str, file: str) -> Iterator[Token]:
    for token in _lark().lex(text):
        token.value = Place(file, token.line or 1, token.column or 1)
        yield token


def _uncommented(tokens: Iterator[Token], report: DiagnosticLog) -> Iterator[Token]:
    """Report and skip comments in a foreign style, so that they spoil no statement."""
    previous, skipped = None, 0
    for token in tokens:
        place = place_of(token)
        if place.line == skipped:
            continue
        if token.type == "STRAY" and (
            mistake := foreign_comment(previous, token, report.source_line(place))
        ):
            report.error(*mistake.details)
            skipped = place.line
        else:
            previous = token
            yield token


def _statements(tokens: Iterator[Token]) -> Iterator[list[Token]]:
    statement: list[Token] = []
    for token in tokens:
        statement.append(token)
        # An open quote swallows its line, and with it the full stop.
        if token.type == "STOP" or (token.type == "STRAY" and token.rstrip().endswith(".")):
            yield statement
            statement = []
    if statement:
        yield statement


def _parse(tokens: list[Token], start: str) -> Any:
    parser = _lark().parse_interactive(start=start)
    for index, token in enumerate(tokens):
        try:
            parser.feed_token(token)
        except UnexpectedToken:
            raise explain(tokens, index) from None
    try:
        return parser.feed_eof(tokens[-1])  # type: ignore[no-untyped-call]
    except UnexpectedToken:
        raise explain(tokens, len(tokens)) from None


def _check_nesting(terms: tuple[ast.Term, ...], limits: Limits) -> None:
    for _ in range(limits.nesting):
        terms = tuple(child for term in terms for child in ast.children(term))
        if not terms:
            return
    raise limits.passed("nesting", f"{terms[0].place}: terms are nested too deeply")


def terms_of(statement: ast.Statement) -> tuple[ast.Term, ...]:
    """The terms of a statement, starting with the name that it is about."""
    match statement:
        case ast.Clause():
            return (statement.head, statement.body)
        case ast.Partition():
            return (statement.parent, *statement.members)
        case ast.Alias():
            return (statement.name, statement.formula)
        case ast.Features():
            return (statement.owner, *statement.features)
    return (statement.call,)


def parse_file(
    text: str, file: str, report: DiagnosticLog, limits: Limits, unread: set[str]
) -> list[ast.Statement]:
    """The statements that parse. The names in the others are added to `unread`."""
    report.add_source(file, text)
    statements = []
    for tokens in _statements(_uncommented(_tokens(text, file), report)):
        try:
            statement = _parse(tokens, "statement")
        except Mistake as mistake:
            report.error(*mistake.details)
            unread.update(t.strip("'") for t in tokens if t.type in ("NAME", "QUOTED"))
        else:
            _check_nesting(terms_of(statement), limits)
            statements.append(statement)
    return statements


def parse_goal(text: str, file: str, report: DiagnosticLog, limits: Limits) -> ast.Term:
    report.add_source(file, text)
    tokens = list(_tokens(text, file))
    if not tokens:
        raise report.fatal(Place(file, 1, 1), "the goal is empty")
    try:
        term: ast.Term = _parse(tokens, "goal")
    except Mistake as mistake:
        raise report.fatal(*mistake.details) from None
    _check_nesting((term,), limits)
    return term
