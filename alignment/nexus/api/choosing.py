"""The `with` parameter, which says what editions the lead is compared with."""

from drf_spectacular.utils import OpenApiParameter
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from editions.library.lookup import find_edition
from editions.library.models import Edition

MOST_EDITIONS = 50
WITH = OpenApiParameter(
    "with", description=f"Up to {MOST_EDITIONS} edition ids, with commas. By default, all."
)


def chosen_editions(lead: Edition, request: Request) -> list[Edition]:
    keys = list(dict.fromkeys(filter(None, request.query_params.get("with", "").split(","))))
    every = [] if keys else list(lead.work.editions.with_text()[: MOST_EDITIONS + 2])
    if len(keys) > MOST_EDITIONS or len(every) > MOST_EDITIONS + 1:
        raise ValidationError({"with": [f"Name at most {MOST_EDITIONS} editions."]})
    chosen = every or [find_edition(lead.work, key) for key in keys]
    return [edition for edition in dict.fromkeys(chosen) if edition != lead]
