"""The part of `krx export` that publishes editions one by one."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any

from editions.formats.printed.book import Lineation, PrintOptions
from editions.formats.printed.pdf import MissingExtra, require_typst
from editions.formats.problems import Warnings
from editions.layers.lookup import stack_named
from editions.layers.witnesses import as_witness
from editions.library.lookup import NotFound
from editions.library.models import Edition
from editions.text.layers.problems import Conflicts
from krxsite.management.base import Error
from krxsite.publishing.models import PRINTED, Output
from krxsite.publishing.parts import find_part
from krxsite.publishing.writers import Order, files_of

_UNPRINTED = ("translation", "sense", "device")
_OF_TEXT = ("layer", "without", "base", "witness")
_OF_PRINT = ("part", "lines", "no_apparatus", "no_notes", "no_leiden", "taisho")


def add_publishing_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(f"which text, for {', '.join(Output.values)}").add_argument
    many: dict[str, Any] = {"action": "append", "default": [], "metavar": "NAME"}
    add("--layer", **many, help="with a public layer; NAME@3 takes it at a revision")
    add("--without", **many, help="without a layer that is otherwise on, such as footnotes")
    add("--base", action="store_true", help="without the approved changes")
    add("--witness", default="", metavar="SIGLUM", help="as a witness reads")
    add = parser.add_argument_group("what is printed, for pdf and latex").add_argument
    add("--part", default="", metavar="PLACE", help="a chapter, page or line, or FIRST..LAST")
    add(
        "--lines",
        choices=list(map(str, Lineation)),
        help="keep the source's lines, or fill paragraphs; by default as suits the text",
    )
    add("--no-apparatus", action="store_true", help="no critical apparatus or list of sigla")
    add("--no-notes", action="store_true", help="no series of notes")
    add("--no-leiden", action="store_true", help="no Leiden signs")
    add("--taisho", action="store_true", help="entries in the Taishō's notation")


def refuse_idle_arguments(given: dict[str, Any]) -> None:
    """To ignore one would write something else than was asked for."""
    for names, formats in ((_OF_TEXT, Output.values), (_OF_PRINT, list(map(str, PRINTED)))):
        for name in filter(given.get, names if given["format"] not in formats else ()):
            flag = name.replace("_", "-")
            raise Error(f"--{flag} goes only with --format {' or '.join(formats)}")


def orders_for(
    editions: list[Edition], given: dict[str, Any], note: Callable[[str], None]
) -> list[Order]:
    """For those editions that have the layers, the witness and the part. One at least must."""
    output = Output(given["format"])
    if output is Output.PDF:
        try:
            require_typst()
        except MissingExtra as error:
            raise Error(error) from None
    names = [*given["layer"], *(f"{name}@0" for name in given["without"])]
    orders, refusals = [], []
    for edition in editions:
        try:
            stack = as_witness(stack_named(edition, names, base=given["base"]), given["witness"])
            options = PrintOptions(
                apparatus=not given["no_apparatus"],
                notes=not given["no_notes"],
                leiden=not given["no_leiden"],
                taisho=given["taisho"],
                lines=Lineation(given["lines"] or Lineation.AUTO),
                part=find_part(stack.text, given["part"]),
            )
            orders.append(Order(stack, output, options))
        except NotFound as error:
            refusals.append(error)
    if not orders:
        raise refusals[0]
    for refusal in refusals:
        note(f"Warning: an edition is left out. {refusal}")
    return orders


def publish_into(
    out: Path, orders: list[Order], report: Callable[[Edition], object], warnings: Warnings
) -> None:
    for order in orders:
        edition = order.stack.edition
        try:
            files = files_of(order, warnings)
        except Conflicts as error:
            raise Error(f"{edition}: these layers do not make one text. {error}") from None
        if order.output not in (Output.TEI, Output.EPIDOC):
            for layer, _ in order.stack.on:
                if not layer.is_current and layer.entries.filter(kind__in=_UNPRINTED).exists():
                    cause = f"translations, senses and devices are left out of {order.output}"
                    warnings.add(layer.name, cause)
        # The branches of a repository have the same file names.
        apart = order.output is Output.MANDOKU and (len(orders) > 1 or len(files) > 1)
        for file in files:
            path = (out / edition.key if apart else out) / file.name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(file.data)
        report(edition)
