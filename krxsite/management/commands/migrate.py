from typing import Any

from django.core.management.commands import migrate
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from editions.facsimiles.census import count_glyphs
from editions.layers.sources import adopt_earlier_loads
from editions.library.cataloguing import place_earlier_loads
from krxsite.management.indexing import index_earlier_loads


class Command(migrate.Command):
    """Django's, and then the upgrades that need today's code and so can be no migration."""

    def handle(self, *args: Any, **options: Any) -> None:
        super().handle(*args, **options)
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            adopt_earlier_loads()
            place_earlier_loads()
            count_glyphs()
            index_earlier_loads()
