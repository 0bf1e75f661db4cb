"""The Celery application: on Redis if there is one, and otherwise on files."""

import os

from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "krxsite.settings")

app = Celery("krxsite", include=["editions.jobs.tasks"])
app.set_default()
app.conf.update(
    task_default_queue=settings.KRX_QUEUE,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_redirect_stdouts=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    task_publish_retry_policy={"max_retries": 1},
)
if settings.KRX_REDIS_URL:
    app.conf.update(broker_url=settings.KRX_REDIS_URL)
else:
    queue = str(settings.KRX_HOME / "queue")
    app.conf.update(
        broker_url="filesystem://localhost",
        broker_transport="editions.jobs.transport:Transport",
        broker_transport_options={
            "data_folder_in": queue,
            "data_folder_out": queue,
            "control_folder": queue,
            "polling_interval": 0.05,
        },
    )
