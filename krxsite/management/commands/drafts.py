import json
from argparse import ArgumentParser
from typing import Any

from alignment.nexus.api.repairs import DraftSerializer
from alignment.nexus.repairs import drafts_in
from editions.layers.stacks import current_stack
from editions.library.lookup import find_edition, find_work
from krxsite.management.base import KrxCommand


class Command(KrxCommand):
    help = "Print the corrections that the other editions suggest for one; none is applied"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("work", metavar="WORK")
        parser.add_argument("edition", metavar="EDITION")
        parser.add_argument("--json", action="store_true", help="a list, as the API gives it")

    def handle(self, *args: Any, **options: Any) -> None:
        edition = find_edition(find_work(options["work"]), options["edition"])
        drafts = drafts_in(current_stack(edition), edition.text.span)
        if options["json"]:
            data = DraftSerializer(list(drafts), many=True).data
            self.stdout.write(json.dumps(data, ensure_ascii=False))
            return
        for each in drafts:
            change = (
                f"{each.token}[+{each.reading}]"
                if each.inserts
                else f"[{each.token}→{each.reading}]"
            )
            said = f"{each.before}{change}{each.after}"
            self.stdout.write("\t".join([each.place, said, " ".join(each.witnesses)]))
