"""The index. All of it is derived from the texts and their layers, and can be made again."""

from django.db import models

from editions.layers.models import Layer
from editions.library.models import BaseText

NUMBER_BITS = 20


class Strand(models.Model):
    """What can be searched of one edition, of one kind."""

    class Kind(models.IntegerChoices):
        TEXT = 0
        READINGS = 1
        NOTES = 2  # of one layer, be it public or not, for that can change at any time
        TRANSLATIONS = 3  # likewise

    text = models.ForeignKey(BaseText, models.CASCADE, related_name="+")
    kind = models.PositiveSmallIntegerField(choices=Kind)
    layer = models.ForeignKey(Layer, models.CASCADE, null=True, related_name="+")
    complete = models.BooleanField(default=False)  # said by the text's strand, of them all

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of text {self.text_id}"

    def row_id(self, number: int) -> int:
        return self.pk << NUMBER_BITS | number


class StoredRow(models.Model):
    """A strand's part of one chunk; see editions.text.search.rows.

    Its id is its strand's and then its chunk's number, so the sieve's answer says where it lies.
    """

    strand = models.ForeignKey(Strand, models.CASCADE, related_name="rows")
    # The short ones first, so that SQLite keeps them out of its overflow pages.
    rare = models.BinaryField()
    notes = models.BinaryField()
    pieces = models.BinaryField()
    places = models.BinaryField()
    keys = models.BinaryField()
    about = models.BinaryField()

    def __str__(self) -> str:
        return f"row {self.pk % (1 << NUMBER_BITS)} of strand {self.strand_id}"
