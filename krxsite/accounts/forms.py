from typing import Any

from allauth.account import forms as allauth
from django import forms

from krxsite.accounts.names import LONGEST_NAME


class SignInForm(allauth.LoginForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"].label = "Name"
        self.fields["login"].widget.attrs |= {"autocapitalize": "none", "autofocus": True}
        self.fields["password"].help_text = ""

    def add_prefix(self, field_name: str) -> str:
        # Programs that sign in send `username`, as Django's own form has it.
        return "username" if field_name == "login" else field_name


class SignUpForm(allauth.SignupForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        name, email = self.fields["username"], self.fields["email"]
        name.label = "Name"
        name.help_text = "In any script. Your work is credited to it, so it cannot be changed."
        name.widget.attrs |= {"autocapitalize": "none", "maxlength": LONGEST_NAME}
        email.help_text = "Never shown. Without it, a lost password cannot be reset."
        self.fields["password1"].help_text = "At least 10 characters, and not a common one."


class TokenForm(forms.Form):
    name = forms.CharField(label="What will use it?", max_length=100)
