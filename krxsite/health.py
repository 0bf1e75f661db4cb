from django.db import DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from editions.jobs.presence import living_workers


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Reading needs no worker, so only the database decides the status."""
    try:
        workers = sum(worker.listening for worker in living_workers())
    except DatabaseError:
        return JsonResponse({"status": "no database"}, status=503)
    return JsonResponse({"status": "ok", "workers": workers})
