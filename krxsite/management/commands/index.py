from typing import Any

from editions.search.indexing import forget_everything
from krxsite.management.base import KrxCommand
from krxsite.management.indexing import index_earlier_loads


class Command(KrxCommand):
    help = "Make the search index anew. Loads and revisions keep it up to date without this"

    def handle(self, *args: Any, **options: Any) -> None:
        forget_everything()
        count = index_earlier_loads()
        self.stdout.write(f"Indexed {count:,} edition{'s' * (count != 1)}.")
