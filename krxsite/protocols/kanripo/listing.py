"""One page of a list, which says what it leaves out."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse, QueryDict

from krxsite.protocols.serving import Json, json_response, text_response


@dataclass
class Listing:
    request: HttpRequest
    query: QueryDict
    wanted: range
    total: int
    complete: bool  # or else there are more than were counted

    @property
    def remarks(self) -> list[str]:
        """Kanripo's client takes a line for a hit only if it has an underscore."""
        rest = f"# There are {self.total} hits. The next come with start={self.wanted.stop}."
        uncounted = "# There was no time to find all hits. Limit the search with work=ID."
        return [rest] * (self.wanted.stop < self.total) + [uncounted] * (not self.complete)

    def as_text(self, lines: list[str]) -> HttpResponse:
        return self._linked(text_response("\n".join(lines)))

    def as_json(self, matches: list[Json]) -> HttpResponse:
        about = {"query": self.query["query"], "total": self.total, "complete": self.complete}
        page = {"start": self.wanted.start, "count": len(matches), "matches": matches}
        return self._linked(json_response(about | page))

    def _linked(self, response: HttpResponse) -> HttpResponse:
        if self.wanted.stop < self.total:
            query = self.query.copy()
            query["start"] = str(self.wanted.stop)
            path = "/" + self.request.path.lstrip("/")
            url = self.request.build_absolute_uri(f"{path}?{query.urlencode()}")
            response["Link"] = f'<{url}>; rel="next"'
        return response
