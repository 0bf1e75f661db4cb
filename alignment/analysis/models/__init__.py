from alignment.analysis.models.parallels import Compared, Decision, Parallel, Place
from alignment.analysis.models.studies import Run, Study

__all__ = ["Compared", "Decision", "Parallel", "Place", "Run", "Study"]
