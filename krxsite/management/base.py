"""What all commands share: a database that is up to date, one-line errors, progress bars."""

import sys
from typing import Any, NoReturn

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock
from tqdm import tqdm

from editions.facsimiles.census import count_glyphs
from editions.formats.problems import SourceError
from editions.layers.sources import adopt_earlier_loads
from editions.library.cataloguing import place_earlier_loads
from editions.library.lookup import NotFound


class Error(CommandError):
    """Django prints the name of the class before the message."""


class KrxCommand(BaseCommand):
    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
    }

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            upgrade_database()
            return super().execute(*args, **options)
        except (SourceError, NotFound, ChildProcessError) as error:
            raise Error(error) from error
        except DatabaseError as error:
            cause = " ".join(str(error).split())
            raise Error(f"database {connection.settings_dict['NAME']}: {cause}") from error
        except BrokenPipeError:
            raise
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise Error(f"{place}{error.strerror or error}") from error

    def note(self, message: str) -> None:
        self.stderr.write(message, style_func=str)


def upgrade_database() -> None:
    with FileLock(settings.KRX_HOME / "upgrade.lock"):
        executor = MigrationExecutor(connection)
        loader = executor.loader
        if any(app in loader.migrated_apps for app, _ in _unknown(executor)):
            raise Error("this database was written by a later krxsite; upgrade to open it")
        if executor.migration_plan(loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        adopt_earlier_loads()  # an upgrade may have been cut short
        place_earlier_loads()
        count_glyphs()


def _unknown(executor: MigrationExecutor) -> set[tuple[str, str]]:
    return executor.loader.applied_migrations.keys() - executor.loader.disk_migrations.keys()


def progress_bar(title: str, unit: str, total: int | None = None) -> "tqdm[NoReturn]":
    # In a log, a bar is worth its lines only when the wait is long.
    pace = 0.1 if sys.stderr.isatty() else 2.0
    return tqdm(
        desc=title,
        total=total,
        unit=unit,
        unit_scale=unit == "B",
        leave=False,
        delay=pace,
        mininterval=pace,
        miniters=0,
    )
