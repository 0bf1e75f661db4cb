from editions.layers.models.layers import Entry, Layer, Patch, Revision, Stranded
from editions.layers.models.review import Notification, Proposal, Remark

__all__ = ["Entry", "Layer", "Notification", "Patch", "Proposal", "Remark", "Revision", "Stranded"]
