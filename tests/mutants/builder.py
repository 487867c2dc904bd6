"""Builds edited copies of the firmware in the work folder, compiling only what an edit reaches."""

import hashlib
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from concurrent.futures import Executor
from pathlib import Path

from operators import Edit, apply


class BuildError(Exception):
    pass


def digest(*parts: bytes | str) -> str:
    summed = hashlib.sha256()
    for part in parts:
        summed.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return summed.hexdigest()[:20]


class Builder:
    """Reads the sources once, so that saving a file does not disturb a run."""

    def __init__(self, compiler: list[str], sources: list[str], work: Path, pool: Executor) -> None:
        self.compiler = compiler
        self.texts: dict[str, str] = {}
        self.reach = {source: self._read(source) for source in sources}
        self.folder = work / "firmware" / digest(*compiler, *self.texts.values())
        for outdated in set(self.folder.parent.glob("*")) - {self.folder}:
            shutil.rmtree(outdated)
        self.original = self.folder / "original"
        self._write(self.original, self.texts)
        missing = [s for s in sources if not self._object(self.original, s).exists()]
        list(pool.map(lambda source: self._compile(self.original, source), missing))

    def _read(self, file: str) -> set[str]:
        """The file and the project's headers that it includes, however indirectly."""
        if file not in self.texts:
            self.texts[file] = Path(file).read_text()
        headers = re.findall(r'^#include "(\w+/.+)"', self.texts[file], re.MULTILINE)
        return {file}.union(*map(self._read, headers))

    @staticmethod
    def _write(root: Path, texts: dict[str, str]) -> None:
        for file, text in texts.items():
            (root / file).parent.mkdir(parents=True, exist_ok=True)
            (root / file).write_text(text)

    @staticmethod
    def _object(root: Path, source: str) -> Path:
        return root / (source.replace("/", "-") + ".o")

    def _run(self, root: Path, output: Path, *arguments: str | Path) -> Path:
        partial = output.with_suffix(".partial")
        command = [self.compiler[0], f"-I{root}", f"-I{self.original}", *self.compiler[1:]]
        done = subprocess.run(
            [*command, "-o", partial, *arguments], capture_output=True, text=True, check=False
        )
        if done.returncode != 0:
            raise BuildError(done.stderr)
        return partial.replace(output)

    def _compile(self, root: Path, source: str) -> Path:
        path = root / source if (root / source).exists() else self.original / source
        return self._run(root, self._object(root, source), "-c", path)

    def build(self, edits: Iterable[Edit], *extra: str) -> Path | None:
        """The edited firmware, or None if its object code is the original's."""
        by_file: dict[str, list[Edit]] = {}
        for edit in edits:
            by_file.setdefault(edit.file, []).append(edit)
        texts = {file: apply(self.texts[file], its) for file, its in by_file.items()}
        library = self.folder / (digest(*texts, *texts.values()) + ".so")
        if library.exists():
            return library
        with tempfile.TemporaryDirectory(dir=self.folder) as scratch:
            root = Path(scratch)
            self._write(root, texts)
            old = [self._object(self.original, source) for source in self.reach]
            new = [
                self._compile(root, source) if reach & texts.keys() else kept
                for (source, reach), kept in zip(self.reach.items(), old)
            ]
            if all(a == b or a.read_bytes() == b.read_bytes() for a, b in zip(old, new)):
                return None
            return self._run(root, library, "-shared", "-Wl,-Bsymbolic", *new, *extra)
