"""What a user chooses on the page that publishes an edition."""

from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict

from editions.formats.printed.book import Lineation, PrintOptions
from editions.layers.stacks import MOST_LAYERS, Choice, Pin, Stack
from editions.layers.witnesses import witnesses_of
from editions.library.models import User
from editions.text.apparatus.sigla import bare
from editions.text.tokens import Script
from krxsite.publishing.models import Output

SWITCHES = {
    "apparatus": "The critical apparatus, with a list of sigla",
    "notes": "Notes and parallels",
    "leiden": "Leiden signs",
    "taisho": "Entries in the Taishō’s notation",
}
FORMATS = {
    Output.PDF: "A critical edition, ready to print",
    Output.LATEX: "The same for reledmac, to finish yourself",
    Output.TEI: "The text with its layers, in one file",
    Output.EPIDOC: "For inscriptions and papyri",
    Output.MANDOKU: "The corrected text, to go back to Kanripo",
}
_LINES = {
    Lineation.AUTO: "As suits the text",
    Lineation.SOURCE: "Keep the source’s lines and their numbers",
    Lineation.FLOWING: "Fill paragraphs, and number the printed lines",
}


class LayerRow(NamedTuple):
    pin: Pin
    on: forms.BoundField
    revision: forms.BoundField


class PublishForm(forms.Form):
    format = forms.ChoiceField(choices=Output.choices, initial=Output.PDF)
    witness = forms.ChoiceField(label="Text", required=False)
    part = forms.CharField(
        required=False,
        max_length=250,
        help_text="A chapter, page or line, such as 8 or 0848c, or a range such as 1..3. "
        "Without one, the whole edition.",
    )
    lines = forms.ChoiceField(choices=list(_LINES.items()), required=False)

    def __init__(self, data: QueryDict | None, stack: Stack, witness: str, user: User) -> None:
        """It begins with the stack's layers."""
        super().__init__(data, initial={"witness": bare(witness)}, label_suffix="")
        found = [each for each in stack.edition.layers.open_to(user) if each.head]
        found.sort(key=lambda layer: not stack.number_of(layer))
        self.pins = [Pin(layer, layer.head) for layer in found[:MOST_LAYERS]]
        for layer, head in self.pins:
            number = stack.number_of(layer)
            self.fields[f"layer{layer.pk}"] = forms.BooleanField(
                label=layer.title, required=False, initial=bool(number)
            )
            self.fields[f"revision{layer.pk}"] = forms.IntegerField(
                required=False, initial=number or head, min_value=1, max_value=head
            )
            self.fields[f"revision{layer.pk}"].widget.attrs["aria-label"] = f"Revision of {layer}"
        witnesses = witnesses_of(Stack(stack.edition, stack.text, tuple(self.pins)))
        self.fields["witness"].choices = [  # type: ignore[attr-defined]
            ("", "The edition’s own"),
            *((w.siglum, f"As {w.siglum} reads{f': {w.name}' * bool(w.name)}") for w in witnesses),
        ]
        self.has_witnesses = bool(witnesses)
        for name, label in SWITCHES.items():
            if name != "taisho" or (witnesses and stack.text.script == Script.HAN):
                initial = getattr(PrintOptions, name)
                self.fields[name] = forms.BooleanField(label=label, required=False, initial=initial)

    def layers(self) -> list[LayerRow]:
        return [
            LayerRow(pin, self[f"layer{pin.layer.pk}"], self[f"revision{pin.layer.pk}"])
            for pin in self.pins
        ]

    def switches(self) -> list[forms.BoundField]:
        return [self[name] for name in SWITCHES if name in self.fields]

    def formats(self) -> list[tuple[Output, str]]:
        return list(FORMATS.items())

    @property
    def choice(self) -> Choice:
        """One that is off unasked is not named, so that it comes with a layer that needs it."""
        given, choice = self.cleaned_data, {}
        for layer, _ in self.pins:
            if given[f"layer{layer.pk}"]:
                choice[layer.pk] = given[f"revision{layer.pk}"]
            elif layer.shown and layer.owner_id is None:
                choice[layer.pk] = 0
        return choice

    @property
    def options(self) -> PrintOptions:
        given: dict[str, Any] = {name: self.cleaned_data.get(name, False) for name in SWITCHES}
        return PrintOptions(**given, lines=Lineation(self.cleaned_data["lines"] or Lineation.AUTO))
