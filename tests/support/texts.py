"""Small sources, and reading them without a database."""

import os
import subprocess

from editions.formats.files import File
from editions.formats.reading import Reading
from editions.formats.records import EditionRecord, Format
from editions.formats.sources import read_edition

KRX = 'xmlns="http://kanripo.org/ns/KRX/1.0"'


def tei(body, header=""):
    return (
        f'<TEI xmlns="http://www.tei-c.org/ns/1.0" xmlns:xi="http://www.w3.org/2001/XInclude">'
        f"{header}<text><body>{body}</body></text></TEI>"
    )


def manifest(editions, work="W", more=""):
    return f'<manifest {KRX} xml:id="{work}">\n<editions>\n{editions}\n</editions>{more}</manifest>'


def listed(key, location=None, form="txt/mandoku", content="", attributes=""):
    return (
        f'<edition id="{key}" format="{form}" location="{location or f"{key}.txt"}"'
        f' type="documentary" {attributes}>{content}</edition>'
    )


def reading_of(content, form=Format.MANDOKU, **fields):
    name = "t.xml" if form.startswith("xml") else "t.txt"
    file = File(name, content if isinstance(content, bytes) else content.encode(), name)
    return Reading(EditionRecord("t", form, files=[file], origin=name, **fields))


def read(content, form=Format.MANDOKU, **fields):
    return read_edition(reading_of(content, form, **fields)).text


def phrases(passage):
    return [passage.text(span) for span, _ in passage.phrases()]


def marks(passage, kind):
    return [(mark.at, mark.value) for mark in passage.marks if mark.kind == kind]


def git(folder, *arguments):
    identity = ["-c", "user.name=tests", "-c", "user.email=tests@example.invalid"]
    environment = {**os.environ, "GIT_CONFIG_GLOBAL": os.devnull}
    command = ["git", *identity, "-C", folder, *arguments]
    subprocess.run(command, check=True, capture_output=True, env=environment)


def repository(folder, branches):
    """A git repository. `branches` maps each name to its files."""
    folder.mkdir(parents=True)
    git(folder, "init", "-b", next(iter(branches)))
    for index, (branch, files) in enumerate(branches.items()):
        if index:
            git(folder, "switch", "--orphan", branch)
        for name, content in files.items():
            (folder / name).write_text(content, "utf-8")
        git(folder, "add", ".")
        git(folder, "commit", "-m", branch)
    git(folder, "switch", next(iter(branches)))
    return folder
