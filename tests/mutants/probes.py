"""A counter before each statement, and which of those counters an edit sits behind."""

from operators import Edit
from source import Piece, split

DECLARATION = "extern __UINT64_TYPE__ *mutants_hits;\n"


class Probes:
    """Sets of probes are integers, with a bit for each."""

    def __init__(self, texts: dict[str, str]) -> None:
        self.pieces = {file: split(text) for file, text in texts.items()}
        self.numbers: dict[tuple[str, int], int] = {}
        for file, pieces in self.pieces.items():
            for piece in pieces:
                if piece.probe_at is not None:
                    self.numbers.setdefault((file, piece.probe_at), len(self.numbers))
        self.everything = (1 << len(self.numbers)) - 1

    def edits(self) -> list[Edit]:
        return [Edit(file, 0, 0, DECLARATION) for file in self.pieces] + [
            Edit(file, at, at, f"mutants_hits[{number}]++; ")
            for (file, at), number in self.numbers.items()
        ]

    def _behind(self, file: str, piece: Piece) -> int:
        if piece.probe_at is not None:
            return 1 << self.numbers[file, piece.probe_at]
        users = [user for user in self.pieces[file] if piece.owner in user.words and user != piece]
        found = 0
        for user in users:
            found |= self._behind(file, user)
        # What its own file does not use, others do.
        return found if users and file.endswith(".c") else self.everything

    def of_edit(self, edit: Edit) -> int:
        """A run that passes none of these cannot notice the edit."""
        if edit.file not in self.pieces:
            return self.everything
        found = 0
        for piece in self.pieces[edit.file]:
            if any(edit.start < token.end and token.start < edit.end for token in piece.tokens):
                found |= self._behind(edit.file, piece)
        return found

    def neighbours(self, file: str, function: str | None = None) -> set[int]:
        """The numbers of the probes in a file, or in one function of it."""
        return {
            self.numbers[file, piece.probe_at]
            for piece in self.pieces.get(file, [])
            if piece.probe_at is not None and function in (None, piece.owner)
        }
