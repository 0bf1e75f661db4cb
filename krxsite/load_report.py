"""What a load has done, in the same words at the command line and in the browser."""

from collections import Counter

from editions.formats.problems import Warnings
from editions.library.batches import Result
from editions.library.cataloguing import Catalogued
from editions.library.loading import Account, Loaded
from editions.library.saving import Outcome
from krxsite.wording import counted


def warning_lines(warnings: Warnings) -> list[str]:
    return [f"Warning: {message}" for message in warnings.messages()]


def summary_lines(loaded: Loaded) -> list[str]:
    work = loaded.work
    lines = [work.key if work.title == work.key else f"{work} {work.title}"]
    width = max(map(len, loaded.outcomes), default=0)
    for edition in work.editions.with_text():
        if outcome := loaded.outcomes.get(edition.key):
            text = edition.text
            state = f"now version {text.version}" if outcome is Outcome.CHANGED else outcome
            lines.append(f"  {edition.key:{width}} {text.length:10,} tokens, {state}")
    lines += [f"  links of {name}" for name in loaded.nexus_files]
    return lines + [f"  layer of {name}" for name in loaded.layer_files]


def result_lines(result: Result) -> list[str]:
    lines = [line for each in result.loaded for line in summary_lines(each)]
    lines += [line for each in result.accounts for line in account_lines(each)]
    return [*map(catalogued_line, result.catalogued), *lines]


def account_lines(account: Account) -> list[str]:
    fates = Counter(account.fates).most_common()
    return [account.heading, *(f"  {count:6,} {fate}" for fate, count in fates if count)]


def tally(*results: Result) -> Counter[str]:
    """Each work counts once, however many of the sources belong to it."""
    loads = [each for result in results for each in result.loaded if each.outcomes]
    changed = (each for each in loads if set(each.outcomes.values()) != {Outcome.UNCHANGED})
    works = {each.work: Outcome.UNCHANGED for each in loads}
    works |= {each.work: Outcome.CHANGED for each in changed}
    works |= {each.work: Outcome.NEW for each in loads if each.created}
    counts = Counter[str](works.values())
    counts["failed"] = sum(bool(result.fault) for result in results)
    counts["catalogued"] = sum(len(result.catalogued) for result in results)
    return counts


def tally_line(counts: Counter[str]) -> str:
    parts = [counted(counts[each], f"{each} work") for each in Outcome if counts[each]]
    parts += [counted(counts["catalogued"], "catalogue file")] if counts["catalogued"] else []
    parts += [counted(counts["failed"], "failure")] if counts["failed"] else []
    return f"In all: {', '.join(parts) or 'no work'}."


def catalogued_line(done: Catalogued) -> str:
    counts = [counted(done.entries, "entry", "entries")] if done.entries else []
    counts = counts or [counted(done.classes, "class", "classes")]
    if done.dropped:
        counts.append(f"{done.dropped:,} no longer listed")
    return f"Catalogue of {done.subject}: {', '.join(counts)}"


def aligned_line(work: str, pairs: int) -> str:
    done = f"aligned {pairs} pair{'s' * (pairs != 1)}" if pairs else "nothing to align"
    return f"{work}: {done}"
