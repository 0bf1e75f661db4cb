"""Short ways to generate an apparatus, and to read it."""

from alignment.nexus.apparatus.choosing import plan_collation
from alignment.nexus.apparatus.generating import generate
from alignment.nexus.apparatus.keeping import keep
from alignment.nexus.apparatus.pruning import Apparatus
from alignment.nexus.apparatus.tasks import collations_of
from editions.jobs.models import Worker
from editions.jobs.running import run
from editions.layers.reading import Texts
from editions.layers.witnesses import as_witness
from editions.text.apparatus.notation import print_entry
from tests.support.layers import stack
from tests.support.library import edition, load_and_align

TEXTS = {
    "one": "道可道，非常道。名可名，非常名。無名天地之始，有名萬物之母。",
    "two": "道可道也，非恆道。名可名，非恆名。无名萬物之始，有名萬物之母。",
    "three": "道可道，非恆道。名可名，非常名。无名天地始，有名萬物之母。",
}


def base_with_witnesses(write, texts=TEXTS, **options):
    files = [write(f"{key}.txt", text) for key, text in texts.items()]
    return edition(load_and_align(*files, work_id="W", **options), next(iter(texts)))


def collate(base, user, *names, **options):
    plan = plan_collation(base, names, user=user, **options)
    return keep(plan, generate(plan, author=user.username), "", user=user)


def work_for(user):
    worker, _ = Worker.objects.get_or_create(name="collating")
    for job in collations_of(user).queued():
        run(job.pk, worker)


def notes_of(layer):
    layer.refresh_from_db()
    entries = Apparatus(layer).entries
    return [print_entry(e.entry, e.group.added[0].quote, layer.text.script) for e in entries]


def read(edition, *layers, siglum="", user=None):
    chosen = as_witness(stack(edition, *layers, user=user), siglum)
    return Texts([chosen]).passage(chosen.text, chosen.text.span)


def tokens(passage):
    return [token.text for token in passage.tokens()]
