from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("library", "0006_variant_pairs")]

    operations = [
        migrations.AddField(
            model_name="edition",
            name="number",
            field=models.CharField(blank=True, db_index=True, default="", max_length=20),
        ),
    ]
