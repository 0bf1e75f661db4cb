from typing import Any

from django.db import migrations

TABLES = {
    # Neither the grams themselves nor their places are stored: only which rows have each.
    "sqlite": [
        "CREATE VIRTUAL TABLE search_grams USING fts5"
        "(grams, content='', tokenize='ascii', detail=none, columnsize=0)"
    ],
    "postgresql": [
        "CREATE TABLE search_grams (id bigint PRIMARY KEY, grams integer[] NOT NULL)",
        "CREATE INDEX search_by_gram ON search_grams USING gin (grams)",
    ],
}


def create(apps: Any, schema_editor: Any) -> None:
    for statement in TABLES[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("search", "0001_initial")]
    operations = [migrations.RunPython(create)]
