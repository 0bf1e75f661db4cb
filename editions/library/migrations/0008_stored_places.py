"""Gives what is stored the numbers, years and classes that loading it again would."""

from typing import Any

from django.db import migrations

from editions.formats.imprints import number_in


def number_editions(apps: Any, _: Any) -> None:
    editions = apps.get_model("library", "Edition").objects
    for pk, key, work in list(editions.values_list("pk", "key", "work__key")):
        if number_in(key) not in ("", number_in(work)):
            editions.filter(pk=pk).update(number=number_in(key).upper())


def mend_places(apps: Any, _: Any) -> None:
    works, entries = (apps.get_model("library", name).objects for name in ("Work", "Entry"))
    for rows in (works, entries):
        rows.filter(year=0).update(year=1)
    works.filter(classmark__regex="^KR[7-9]", entry__original=None).update(classmark="")
    entries.filter(classmark__regex="^KR[7-9]").exclude(work=None).update(classmark="")
    entries.filter(work__key__startswith="KX").delete()  # `place_earlier_loads` makes them anew


class Migration(migrations.Migration):
    dependencies = [("library", "0007_edition_numbers")]

    operations = [
        migrations.RunPython(number_editions, migrations.RunPython.noop),
        migrations.RunPython(mend_places, migrations.RunPython.noop),
    ]
