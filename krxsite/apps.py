import gc

from django.apps import AppConfig


class KrxsiteConfig(AppConfig):
    name = "krxsite"

    def ready(self) -> None:
        # Texts make many small objects and no cycles. At Python's default of 700,
        # looking for cycles takes a large share of every load and page.
        gc.set_threshold(50_000, 20, 20)
