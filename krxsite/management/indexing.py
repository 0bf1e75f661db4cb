from editions.search.indexing import index_editions, unindexed
from krxsite.management.base import progress_bar


def index_earlier_loads() -> int:
    """Returns how many editions lacked an index."""
    if editions := list(unindexed()):
        with progress_bar("Indexing", "token", sum(e.text.length for e in editions)) as bar:
            index_editions(editions, bar.update)
    return len(editions)
