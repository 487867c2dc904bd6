"""Splits a C file of the firmware into statements and file-scope definitions.

It is no C parser. It relies on the project's style: every body has braces, and no macro hides one.
"""

import re
from dataclasses import dataclass
from itertools import pairwise

TOKEN = re.compile(
    r"""(?P<comment>/\*.*?\*/|//[^\n]*)
      | (?P<directive>^\#(?:\\\n|/\*.*?\*/|[^\n])*)
      | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])*' | \w+
      | <<=|>>=|->|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]= | [^\s\\]""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
DEFINE = re.compile(r"#define\s+(\w+)(\([^)]*\))?")
DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


@dataclass(frozen=True)
class Token:
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


@dataclass(frozen=True)
class Piece:
    """A simple statement, the head of a compound one, or the value of a macro, constant or table."""

    owner: str  # the function, or the name that is defined
    tokens: list[Token]
    probe_at: int | None  # where a counter would see it run; None at file scope

    @property
    def words(self) -> list[str]:
        return [token.text for token in self.tokens]


def tokenize(text: str, offset: int = 0) -> list[Token]:
    return [Token(m[0], offset + m.start()) for m in TOKEN.finditer(text) if not m["comment"]]


def find(tokens: list[Token], start: int, *wanted: str) -> int:
    """The index of the next wanted token outside any brackets opened since start, else the length."""
    depth = 0
    for i in range(start, len(tokens)):
        if depth == 0 and tokens[i].text in wanted:
            return i
        depth += DEPTH.get(tokens[i].text, 0)
    return len(tokens)


def statements(function: str, body: list[Token]) -> list[Piece]:
    pieces: list[Piece] = []
    chain_starts = [0]  # for each open block, where its latest statement began
    i = 0
    while i < len(body):
        word = body[i].text
        last = i
        if word == "{":
            chain_starts.append(0)
        elif word == "}":
            chain_starts.pop()
        elif word in ("case", "default"):
            last = find(body, i, ":")
        elif word not in ("else", "do", ";"):
            is_head = word in ("if", "for", "while", "switch")
            last = find(body, i + 2, ")") if is_head else find(body, i, ";")
            # No counter fits before an "else if", or before the "while" that ends a "do".
            ends_do = word == "while" and body[last + 1].text == ";"
            if not ends_do and (i == 0 or body[i - 1].text != "else"):
                chain_starts[-1] = body[i].start
            pieces.append(Piece(function, body[i : last + 1], chain_starts[-1]))
        elif word == "do":
            chain_starts[-1] = body[i].start
        i = last + 1
    return pieces


def values(declaration: list[Token]) -> list[Piece]:
    """The initialiser of a file-scope variable, or those of an enumeration's members."""
    equals = find(declaration, 0, "=")
    if equals < len(declaration):
        pairs = list(pairwise(declaration[: equals + 1]))
        name = next(a.text for a, b in reversed(pairs) if b.text in "[=" and a.text != "]")
        return [Piece(name, declaration[equals + 1 :], None)]
    if declaration[0].text != "enum":
        return []
    return [
        Piece(declaration[i - 1].text, declaration[i + 1 : find(declaration, i, ",", "}")], None)
        for i, token in enumerate(declaration)
        if token.text == "="
    ]


def split(text: str) -> list[Piece]:
    everything = tokenize(text)
    pieces = [
        Piece(m[1], tokenize(token.text[m.end() :], token.start + m.end()), None)
        for token in everything
        if (m := DEFINE.match(token.text))
    ]
    tokens = [token for token in everything if not token.text.startswith("#")]
    i = 0
    while i < len(tokens):
        stop = find(tokens, i, ";", "=", "{")
        if tokens[stop].text == "{" and tokens[stop - 1].text == ")":
            last = find(tokens, stop + 1, "}")
            pieces += statements(tokens[find(tokens, i, "(") - 1].text, tokens[stop + 1 : last])
        else:
            last = find(tokens, i, ";")
            pieces += values(tokens[i:last])
        i = last + 1
    return pieces
