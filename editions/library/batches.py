"""Loads many lots, each on its own: one that fails does not stop the rest."""

import logging
from dataclasses import dataclass, field, replace

from django.db import DatabaseError, OperationalError, connection

from editions.formats.confinement import Confinement
from editions.formats.files import readable
from editions.formats.problems import SourceError, Warnings
from editions.formats.splitting import Lot, Splitter
from editions.library.cataloguing import Catalogued
from editions.library.loading import Account, Loaded, load
from editions.library.models import Edition, User

logger = logging.getLogger(__name__)

_ATTEMPTS = 3  # for loads that run at once can keep each other from the database


@dataclass
class Result:
    loaded: list[Loaded] = field(default_factory=list)
    catalogued: list[Catalogued] = field(default_factory=list)
    accounts: list[Account] = field(default_factory=list)
    warnings: Warnings = field(default_factory=Warnings)
    fault: str = ""


def lots_in(
    sources: list[str],
    warnings: Warnings,
    *,
    each: bool = False,
    confinement: Confinement | None = None,
) -> list[Lot] | None:
    """In the order of their turns. None if the sources are one load."""

    def is_loaded(key: str) -> bool:
        return Edition.objects.filter(work__key=key, key=key).exists()

    # Whoever uploads must not learn which works there are.
    splitter = (
        Splitter(warnings, confinement) if confinement else Splitter(warnings, None, is_loaded)
    )
    lots = splitter.lots(sources, each=each)
    return lots and sorted(lots, key=lambda lot: lot.turn)


def load_lot(
    lot: Lot,
    *,
    private: bool = False,
    user: User | None = None,
    confinement: Confinement | None = None,
) -> Result:
    """A fault is in the result. Loading a lot again changes nothing but what was left undone."""
    if lot.fault:
        return Result(fault=lot.fault)
    attempts, faults = 0, list[str]()
    while True:
        result, attempts = Result(fault="; ".join(faults)), attempts + 1
        try:
            result.loaded = load(
                lot.sources,
                private=private,
                user=user,
                confinement=confinement,
                warnings=result.warnings,
                on_catalogue=result.catalogued.append,
                on_account=result.accounts.append,
            )
        except SourceError as error:
            rest = tuple(each for each in lot.sources if readable(str(each)) != error.file)
            if not (lot.separable and 0 < len(rest) < len(lot.sources)):
                return Result(fault="; ".join([*faults, str(error)]))
            lot, attempts = replace(lot, sources=rest), 0
            faults.append(str(error))
            continue
        except Exception as error:
            if isinstance(error, OperationalError) and attempts < _ATTEMPTS:
                connection.close_if_unusable_or_obsolete()
                continue
            if confinement:
                raise  # the cause could name the server's files
            if not isinstance(error, DatabaseError | OSError | MemoryError):
                logger.exception("Loading %s failed", lot.name)
            cause = " ".join(str(error).split()) or type(error).__name__
            return Result(fault=f"{lot.name}: {cause}")
        return result
