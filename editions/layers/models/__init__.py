from editions.layers.models.layers import Entry, Layer, Patch, Revision, Stranded
from editions.layers.models.review import Notification, Proposal, Remark
from editions.layers.models.translations import Translation

__all__ = [
    "Entry",
    "Layer",
    "Notification",
    "Patch",
    "Proposal",
    "Remark",
    "Revision",
    "Stranded",
    "Translation",
]
