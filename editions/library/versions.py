"""Which former texts of an edition a load has to bring, so that its layers' histories fit."""

from editions.formats.records import EditionRecord
from editions.library.models import BaseText


def _places(record: EditionRecord, text: BaseText, *, numbered: bool) -> list[int]:
    return [
        index
        for index, former in enumerate(record.former)
        if former.version and former.version.digest == text.digest
        if not numbered or former.version.version == text.version
    ]


def is_former(text: BaseText, record: EditionRecord) -> bool:
    """The export has moved on from it, if only to come back to the same characters."""
    return bool(_places(record, text, numbered=True))


def lacking(record: EditionRecord, text: BaseText | None) -> list[EditionRecord]:
    """Those that are to stand between the stored text and the record's own."""
    if text is None:
        return record.former
    if places := _places(record, text, numbered=True) or _places(record, text, numbered=False):
        return record.former[places[0] + 1 :]
    texts = BaseText.objects.filter(work=text.work_id, edition_key=text.edition_key)
    had = set(texts.values_list("digest", flat=True))
    return [each for each in record.former if each.version and each.version.digest not in had]
