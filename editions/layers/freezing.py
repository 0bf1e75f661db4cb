"""Fixes a virtual text with all its marks, for the writers of formats."""

from editions.formats.files import File
from editions.formats.frozen import Annotation, Frozen, FrozenLayer
from editions.formats.records import Format
from editions.layers.marks import marks_on
from editions.layers.reading import Texts
from editions.layers.stacks import Stack
from editions.library import storage
from editions.text.apparatus.placing import ENTRY, WITNESS
from editions.text.layers.kinds.ordering import Leaf
from editions.text.layers.problems import Conflicts
from editions.text.passage import Passage
from editions.text.tokens import Script


def freeze(stack: Stack) -> Frozen:
    """Raises `Conflicts` if the layers do not make one text."""
    texts, edition = Texts([stack]), stack.edition
    text = Passage.join(list(texts.whole(stack.text)))
    numbering = text.numbering = texts.numbering(stack.text)
    marks = marks_on(texts, {stack: (numbering, [text.span])})[stack]
    leaves = [Leaf(numbering.span(span), name) for span, name in texts.leaves(stack)]
    if texts.conflicts:
        raise Conflicts(list(texts.conflicts.values()))
    source = stack.text.sources.latest()
    left_out = (ENTRY, WITNESS) if stack.witness else ()
    return Frozen(
        id=edition.key,
        title=edition.title,
        text=text,
        script=Script(stack.text.script),
        language=edition.language,
        work=edition.work.key,
        work_title=edition.work.title,
        about=edition.description,
        witness=stack.witness,
        layers=[FrozenLayer(layer.name, layer.title, number) for layer, number in stack.on],
        annotations=[
            Annotation(mark.span, mark.operation, mark.layer.name)
            for mark in marks
            if mark.operation.kind not in left_out
        ],
        leaves=[leaf for leaf in leaves if leaf.span],
        source_format=Format(source.format),
        source_files=lambda: [File(name, storage.fetch(key), name) for name, key in source.files],
    )
