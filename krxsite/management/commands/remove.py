from argparse import ArgumentParser
from typing import Any

from editions.facsimiles.models import Facsimile
from editions.formats.xml import as_id
from editions.layers.models import Revision
from editions.library.lookup import find_edition, find_work
from editions.library.removal import remove_edition, remove_work
from krxsite.management.base import Error, KrxCommand


class Command(KrxCommand):
    help = "Remove a work, or one of its editions, with its alignments and layers"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("work", metavar="WORK")
        parser.add_argument("--edition", metavar="ID", help="only this edition")
        parser.add_argument("--yes", action="store_true", help="do it; this cannot be undone")

    def handle(self, *args: Any, **options: Any) -> None:
        unread = Facsimile.objects.filter(work_key=as_id(options["work"]), edition=None)
        if options["edition"] is not None:
            unread = unread.filter(edition_key=as_id(options["edition"]))
        if unread and (options["edition"] or not unread.exclude(work=None)):
            what = f"the page images of {', '.join(map(str, unread))}"
            if not options["yes"]:
                raise Error(f"this would remove {what}; add --yes to do it")
            unread.delete()
        else:
            what = self.remove_texts(options)
        self.stdout.write(f"Removed {what}")

    def remove_texts(self, options: dict[str, Any]) -> str:
        work = find_work(options["work"])
        edition = None if options["edition"] is None else find_edition(work, options["edition"])
        what = f"edition {edition} of {work}" if edition else f"{work} and all its editions"
        if not options["yes"]:
            changes = Revision.objects.filter(layer__edition__work=work).exclude(author_name="")
            if count := (changes.filter(layer__edition=edition) if edition else changes).count():
                what += f", with the layers and proposals in which people made {count:,} revisions"
            raise Error(f"this would remove {what}; add --yes to do it")
        if edition:
            remove_edition(edition)
        else:
            remove_work(work)
        return what
