from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from editions.formats.problems import Warnings
from editions.lexicon.exporting import export_tls
from editions.lexicon.models import Article
from krxsite.management.base import Error, KrxCommand


class Command(KrxCommand):
    help = "Write the lexicon alone as TLS's XML"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--out", required=True, type=Path, metavar="DIR")

    def handle(self, *args: Any, **options: Any) -> None:
        out = Path(options["out"])
        if out.exists() and not out.is_dir():
            raise Error(f"{out}: this is a file, and --out needs a folder")
        export_tls(None, [], out, lambda edition: None, Warnings())
        count = Article.objects.filter(state=Article.State.APPROVED).count()
        self.stdout.write(f"Wrote {count:,} article{'s' * (count != 1)} to {out}")
