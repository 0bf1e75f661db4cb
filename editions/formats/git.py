"""Reads the branches of a git repository without checking any of them out."""

import io
import os
import posixpath
import re
import shutil
import subprocess
from functools import cached_property
from pathlib import Path

from editions.formats.problems import SourceError

_URL = re.compile(r"(?:https?|git|ssh|file)://|\w[\w.-]*@\w[\w.-]*:")
_PATIENCE = 1800  # seconds


def is_git_url(text: str) -> bool:
    return bool(_URL.match(text))


def is_bundle(path: Path) -> bool:
    """By its name or its content. Cloning refuses one that has only the name."""
    return path.suffix.lower() == ".bundle" or _begins_as_bundle(path)


def _begins_as_bundle(path: Path) -> bool:
    with path.open("rb") as file:
        return bool(re.match(rb"# v\d git bundle\n", file.read(20)))


def is_repository(path: Path) -> bool:
    return (path / ".git").exists() or ((path / "HEAD").is_file() and (path / "refs").is_dir())


def _git(origin: str, *arguments: str | Path, stdin: bytes = b"") -> bytes:
    environment = {
        **{k: v for k, v in os.environ.items() if k not in ("GIT_DIR", "GIT_WORK_TREE")},
        "GIT_TERMINAL_PROMPT": "0",
        "GIT_ALLOW_PROTOCOL": "https:http:git:ssh:file",  # never ext::, which runs a command
    }
    try:
        done = subprocess.run(
            ["git", *arguments],
            input=stdin,
            capture_output=True,
            env=environment,
            timeout=_PATIENCE,
        )
    except FileNotFoundError:
        raise SourceError(origin, "git is needed to read this, but is not installed") from None
    except subprocess.TimeoutExpired:
        raise SourceError(origin, f"git did not finish in {_PATIENCE} seconds") from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().splitlines()
        cause = next((line for line in said if line.startswith(("fatal", "error"))), "it failed")
        raise SourceError(origin, f"git cannot read this: {cause.partition(': ')[2] or cause}")
    return done.stdout


class Repository:
    def __init__(self, path: Path, origin: str, most_bytes: int | None = None) -> None:
        self.path = path.absolute()
        self.origin = origin
        self.most_bytes = most_bytes  # in all the branches that are read
        self._sizes: dict[str, int] = {}

    @classmethod
    def clone(cls, source: str | Path, into: Path) -> "Repository":
        # Messages and stored locations must not repeat a password.
        origin = re.sub(r"(?<=://)[^/@]*@", "", str(source))
        if isinstance(source, Path) and source.is_file() and not _begins_as_bundle(source):
            raise SourceError(origin, "this is not a git bundle; `git bundle create` makes one")
        address = source.absolute() if isinstance(source, Path) else source
        _git(origin, "clone", "--quiet", "--mirror", "--", address, into)
        return cls(into, origin)

    @classmethod
    def unbundle(cls, bundle: Path, into: Path, origin: str, most_bytes: int) -> "Repository":
        """Clone a bundle that is not trusted."""
        # Given NAME, git would rather clone a folder NAME.git beside it.
        alone = shutil.copyfile(bundle, into.with_suffix(".bundle"))
        try:
            cls.clone(alone, into)
        except SourceError as error:
            cause = error.cause.replace(str(alone), origin).replace(str(into), origin)
            raise SourceError(origin, cause) from None
        return cls(into, origin, most_bytes)

    def weigh(self, branch: str, size: int) -> None:
        self._sizes[branch] = size
        if self.most_bytes is not None and sum(self._sizes.values()) > self.most_bytes:
            raise SourceError(self.origin, f"it holds more than {self.most_bytes // 10**6} MB")

    def git(self, *arguments: str, stdin: bytes = b"") -> bytes:
        return _git(self.origin, "-C", self.path, *arguments, stdin=stdin)

    def read_blobs(self, hashes: set[str]) -> dict[str, bytes]:
        """Those that it has."""
        stream = io.BytesIO(self.git("cat-file", "--batch", stdin="\n".join(hashes).encode()))
        blobs = {}
        for line in stream:
            name, *about = line.decode().split()
            if about != ["missing"]:
                blobs[name] = stream.read(int(about[-1]))
                stream.readline()
        return blobs

    @cached_property
    def _refs(self) -> list[list[str]]:
        fields = "--format=%(objectname)%09%(refname)%09%(HEAD)"
        listing = self.git("for-each-ref", fields, "refs/heads", "refs/remotes/origin")
        return [line.split("\t") for line in listing.decode(errors="replace").splitlines()]

    def branches(self) -> dict[str, "Commit"]:
        """Every branch, with a local one outranking the remote one of its name."""
        found: dict[str, Commit] = {}
        for commit, ref, _ in self._refs:
            name = ref.removeprefix("refs/heads/").removeprefix("refs/remotes/origin/")
            if name != "HEAD":
                found.setdefault(name, Commit(self, commit, name))
        if not found:
            raise SourceError(self.origin, "the repository has no commits")
        return found

    def branch(self, name: str = "") -> "Commit":
        """A branch by name, or the default one."""
        branches = self.branches()
        if not name:
            head = [ref.removeprefix("refs/heads/") for _, ref, mark in self._refs if mark == "*"]
            name = next(n for n in [*head, "master", "main", *branches] if n in branches)
        if name not in branches:
            raise SourceError(self.origin, f"no branch {name!r}; there are {', '.join(branches)}")
        return branches[name]


def _kind_of(path: str) -> tuple[str, str]:
    return posixpath.dirname(path), posixpath.splitext(path)[1]


class Commit:
    """The files of one branch. Git is only ever given their hashes, never their names."""

    def __init__(self, repository: Repository, commit: str, branch: str) -> None:
        self.repository = repository
        self.commit = commit
        self.branch = branch
        self._fetched: dict[tuple[str, str], dict[str, bytes]] = {}

    @cached_property
    def blobs(self) -> dict[str, str]:
        blobs, total = {}, 0
        for entry in self.repository.git("ls-tree", "-rlz", self.commit).split(b"\0")[:-1]:
            about, path = entry.decode(errors="replace").split("\t", 1)
            mode, _, blob, size = about.split()
            if mode.startswith("100"):  # no links and no submodules
                blobs[path] = blob
                total += int(size) if size.isdigit() else 0
        self.repository.weigh(self.branch, total)
        return blobs

    def is_file(self, path: str) -> bool:
        return path in self.blobs

    def files_in(self, folder: str) -> list[str]:
        return [posixpath.basename(p) for p in self.blobs if posixpath.dirname(p) == folder]

    def read(self, path: str) -> bytes:
        """Its like are fetched with it, for starting git costs more than reading a juan."""
        if (kind := _kind_of(path)) not in self._fetched:
            alike = {blob for name, blob in self.blobs.items() if _kind_of(name) == kind}
            self._fetched[kind] = self.repository.read_blobs(alike)
        data = self._fetched[kind].get(self.blobs[path])
        return self.repository.git("cat-file", "blob", self.blobs[path]) if data is None else data

    def origin(self, path: str) -> str:
        return f"{self.repository.origin}#{self.branch}:{path}"
