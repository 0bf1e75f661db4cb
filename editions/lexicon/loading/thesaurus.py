"""The follow-up of a load that has any of TLS's files."""

from collections import Counter, defaultdict
from collections.abc import Collection

from editions.formats.problems import SourceError, Warnings
from editions.formats.tls.records import AnnotationRecord, Thesaurus
from editions.lexicon.loading.annotations import LOST, distinct, load_annotations
from editions.lexicon.loading.importing import Importer
from editions.lexicon.loading.segments import Segments, edition_with
from editions.lexicon.loading.translations import load_translation
from editions.lexicon.models import Change
from editions.library.loading import Account
from editions.library.models import User
from editions.library.roles import is_site_editor
from editions.text.lexicon.fields import TITLES, Kind


def load_thesaurus(
    thesaurus: Thesaurus, work: str, user: User | None, warnings: Warnings, accounts: list[Account]
) -> None:
    """It adds to `accounts`, so that every record is in one of them or in a warning."""
    if user and not is_site_editor(user) and (thesaurus.articles or thesaurus.annotations):
        cause = "only an editor of the site can load a lexicon, or annotations, which add to it"
        raise SourceError(thesaurus.origin, cause)

    def segments_for(text: str, ids: Collection[str], origin: str, what: str) -> Segments | None:
        if edition := edition_with(text, ids, work, user, origin):
            return Segments(edition)
        cause = (
            f"the text {text} is not loaded, so its {what} are not; load it, and then this again"
        )
        warnings.add(origin.partition(", line ")[0], cause, shown=Warnings.EVERY)
        return None

    lexicon = Importer([*thesaurus.articles, *(e.article for e in thesaurus.annotations)], warnings)
    for article in thesaurus.articles:
        lexicon.take(article)
    by_text: dict[str, list[AnnotationRecord]] = defaultdict(list)
    for each in thesaurus.annotations:
        by_text[each.text_id].append(each)
    for text, every in by_text.items():
        records, ids = distinct(every), {id for each in every for id in each.segments}
        fates = Counter({f"{LOST}, as the text is not loaded": len(records)})
        if segments := segments_for(text, ids, every[0].origin, f"{len(records):,} annotations"):
            fates = load_annotations(records, segments, lexicon, warnings)
        twice = f" ({count:,} of them in two files)" if (count := len(every) - len(records)) else ""
        accounts.append(Account(f"Annotations of {text}: {len(records):,}{twice}", fates))
    changes = lexicon.save()
    if changes or thesaurus.articles:
        accounts.append(_lexicon_account(len(thesaurus.articles), changes))
    for record in thesaurus.translations:
        ids, count = {id for e in record.segments for id in e.targets}, len(record.segments)
        fates, language = Counter({f"{LOST}, as the text is not loaded": count}), ""
        if segments := segments_for(record.text_id, ids, record.origin, f"{count:,} translations"):
            translation, fates = load_translation(record, segments, warnings)
            language = f" in {translation.language_name}"
        what = "Comments on" if record.colophon["genre"] == "comments" else "Translation of"
        heading = f"{what} {record.text_id}{language}, {record.title}: {_some(count, 'segment')}"
        accounts.append(Account(heading, fates))


def _lexicon_account(read: int, changes: list[Change]) -> Account:
    counts = Counter((each.article.sort, each.action == "create") for each in changes)
    fates = Counter(
        {
            f"{'new' if new else 'changed'} {TITLES[kind]}{'s' * (count > 1)}": count
            for kind in Kind
            for new in (True, False)
            if (count := counts[kind, new])
        }
    )
    heading = f"Lexicon: {_some(read, 'article')} read" if read else "Lexicon, from the annotations"
    return Account(heading + ("" if changes else ", nothing new"), fates)


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
