"""What a reader page costs, beside a trivial page of the same site.

Pages go through the whole WSGI stack in one process. The site caches no page, text or query.
"""

import random
import time
from statistics import median
from wsgiref.util import setup_testing_defaults

from benchmarks import harness

ROUNDS = 200
LAOZI = "KR5c0057", "KR5c0057_tls"
VIEWS = {
    "Laozi, 4 columns": (*LAOZI, "CH8x3004_chant,KX5c0065_SBCK,KR5c0073_tls"),
    "Laozi, 4 beside the lead": (*LAOZI, "CH8x3004_chant,KX5c0065_SBCK,KR5c0073_tls,tls-en"),
    "資治通鑑, its 3 editions": ("KR2b0007", "KR2b0007_master", ""),
}


def fetch(url: str) -> float:
    from krxsite.wsgi import application

    path, _, query = url.partition("?")
    environ = {"PATH_INFO": path, "QUERY_STRING": query}
    setup_testing_defaults(environ)
    statuses = []
    started = time.perf_counter()
    response = application(environ, lambda status, headers: statuses.append(status))
    b"".join(response)
    response.close()
    elapsed = time.perf_counter() - started
    assert statuses == ["200 OK"], (url, statuses)
    return elapsed


def count_queries(url: str) -> int:
    from django.db import connection

    queries = []
    with connection.execute_wrapper(lambda run, *call: queries.append(call) or run(*call)):
        fetch(url)
    return len(queries)


def addresses(work: str, lead: str, beside: str) -> list[str]:
    from editions.library.models import Edition

    editions = Edition.objects.filter(work__key=work)
    length = editions.get(key=lead).text.length
    beside = beside or ",".join(editions.exclude(key=lead).values_list("key", flat=True))
    chance = random.Random(1)
    places = (chance.randrange(length) for _ in range(ROUNDS))
    return [f"/read/{work}/{lead}/?with={beside}&at={at}" for at in places]


def main() -> None:
    harness.start()
    harness.krx("load", harness.LAOZI, harness.TONGJIAN)
    pages = {"/help/": ["/help/"] * ROUNDS, "/healthz": ["/healthz"] * ROUNDS}
    pages |= {name: addresses(*view) for name, view in VIEWS.items()}
    queries = {name: sorted(set(map(count_queries, urls[:50]))) for name, urls in pages.items()}
    # Taking turns, so that a change in the machine's load touches all alike.
    rounds = [list(map(fetch, urls)) for urls in zip(*pages.values(), strict=True)]
    times = dict(zip(pages, map(median, zip(*rounds, strict=True)), strict=True))
    for name, seconds in times.items():
        ratios = f"{seconds / times['/help/']:5.1f} × /help/"
        ratios += f"{seconds / times['Laozi, 4 columns']:6.2f} × Laozi"
        print(f"{seconds * 1000:6.2f} ms {ratios}  queries {queries[name]}  {name}")


if __name__ == "__main__":
    main()
