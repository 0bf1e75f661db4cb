from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError

from editions.library.lookup import find_work
from krxsite.accounts.editors import appoint, dismiss
from krxsite.management.base import Error, KrxCommand


class Command(KrxCommand):
    help = "Make someone an editor of one work or of all"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("name", metavar="NAME", help="a new account gets a random password")
        parser.add_argument("--work", metavar="ID", help="of this work only")
        choice = parser.add_mutually_exclusive_group()
        choice.add_argument(
            "--new-password", action="store_true", help="and close every other way into the account"
        )
        choice.add_argument("--remove", action="store_true", help="take the role away again")

    def handle(self, *args: Any, **options: Any) -> None:
        name = options["name"]
        work = None if options["work"] is None else find_work(options["work"])
        role = f"an editor of {work or 'every work'}"
        if options["remove"]:
            if not dismiss(name, work):
                raise Error(f"{name} is not {role}")
            self.stdout.write(f"{name} is no longer {role}")
            return
        try:
            password = appoint(name, work, new_password=options["new_password"])
        except ValidationError as error:
            raise Error(f"{name!r}: {' '.join(error.messages)}") from None
        if password is None:
            self.note(f"{name} has an account already. If a stranger made it, use --new-password.")
        self.stdout.write(
            f"{name} is {role}" + (f", with the password {password}" if password else "")
        )
