import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from alignment.engine.collation import TooLong, collate
from editions.formats import collatex
from editions.formats.files import File, readable
from krxsite.management.base import Error, KrxCommand


class Command(KrxCommand):
    help = "Collate the witnesses in a CollateX JSON file, and print the table"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        witnesses = collatex.read_file(File(path.name, path.read_bytes(), readable(str(path))))
        try:
            rows = collate(collatex.compared_forms(witnesses))
        except TooLong as error:
            raise Error(f"{path}: {error}") from None
        self.stdout.write(json.dumps(collatex.write_table(witnesses, rows), ensure_ascii=False))
