"""A small library whose works quote one another."""

from alignment.analysis.models import Parallel
from alignment.analysis.parallels.planning import BATCH
from alignment.analysis.parallels.quoting import quote
from editions.jobs.models import Job, Worker
from editions.jobs.running import work_off
from editions.library.loading import load
from editions.library.models import Work

LEARNING = "學而時習之，不亦說乎？有朋自遠方來，不亦樂乎？人不知而不慍，不亦君子乎？"
AGES = "吾十有五而志于學，三十而立，四十而不惑，五十而知天命，六十而耳順，七十而從心所欲，不踰矩。"
RULE = "道之以政，齊之以刑，民免而無恥；道之以德，齊之以禮，有恥且格。"
# Model-typed excerpts, with their years.
TEXTS = {
    "Lunyu": (
        -450,
        f"#+TITLE: 論語\n** 學而\n子曰：{LEARNING}\n\n子曰：巧言令色，鮮矣仁。\n\n"
        f"** 為政\n子曰：{RULE}\n\n子曰：{AGES}\n\n** 里仁\n子曰：朝聞道，夕死可矣。\n",
    ),
    "Shiji": (
        -90,
        "#+TITLE: 史記\n** 酷吏列傳\n孔子曰：導之以政，齊之以刑，民免而無恥。"
        "導之以德，齊之以禮，有恥且格。太史公曰：信哉是言也！\n\n"
        "** 伯夷列傳\n夫學者載籍極博，猶考信於六藝。詩書雖缺，然虞夏之文可知也。\n",
    ),
    "Hanshu": (
        90,
        "#+TITLE: 漢書\n** 酷吏傳\n孔子曰：導之以政，齊之以刑，民免而無恥；(師古曰論語載孔子之言也)"
        "導之以德，齊之以禮，有恥且格。\n\n** 藝文志\n昔仲尼沒而微言絕，七十子喪而大義乖。"
        f"(師古曰孔子自言{AGES})\n",
    ),
}


def work_off_batch(batch):
    work_off([batch], Worker.objects.get_or_create(name="parallels")[0])
    assert not Job.objects.filter(batch=batch).failed()


def compare_library():
    work_off_batch(BATCH)


def add(write, key, text=None, **options):
    year, usual = TEXTS.get(key, (None, ""))
    (loaded,) = load([str(write(f"{key}.txt", text or usual))], **options)
    Work.objects.filter(key=key).update(year=year)
    return Work.objects.get(pk=loaded.work.pk)


def small_library(write):
    works = [add(write, key) for key in TEXTS]
    compare_library()
    return works


def shared_by(work, other):
    """The parallels, by their words in the first."""
    found = list(Parallel.objects.of_work(work, other).with_texts().filter(**_CURRENT))
    places = [each.seen_from(work.pk)[0] for each in found]
    quoted = quote(places)
    assert len(set(places)) == len(places)
    return {quoted[place].words: each for place, each in zip(places, found, strict=True)}


def parallel_of(work, other, words):
    (found,) = (each for said, each in shared_by(work, other).items() if words in said)
    return found


_CURRENT = {"a__current_in__isnull": False, "b__current_in__isnull": False}
