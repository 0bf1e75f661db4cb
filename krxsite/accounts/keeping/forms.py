from django import forms

from krxsite.accounts.keeping.collecting import LONGEST_DESCRIPTION


class LabelForm(forms.Form):
    label = forms.CharField(max_length=200, required=False)


class CollectionForm(forms.Form):
    title = forms.CharField(max_length=200)
    description = forms.CharField(
        max_length=LONGEST_DESCRIPTION, required=False, widget=forms.Textarea({"rows": 3})
    )
    shared = forms.BooleanField(
        required=False,
        help_text="Everybody can see it, search it and export it. Private works stay hidden.",
    )
