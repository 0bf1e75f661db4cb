"""Real Celery workers, on both transports."""

import sqlite3
from contextlib import closing

import psutil
import pytest
from django.conf import settings
from redis import Redis

from tests.support.processes import until

SAMPLE = settings.PACKAGE / "sample"


@pytest.fixture(params=["filesystem", "redis"])
def site(request, new_site):
    on_redis = request.param == "redis"
    return new_site(**{"KRX_REDIS_URL": request.getfixturevalue("redis_url")} if on_redis else {})


def query(site, sql):
    with closing(sqlite3.connect(site.home / "krx.sqlite3", timeout=60)) as database:
        return database.execute(sql).fetchall()


def freeze_in_a_job(site, process):
    """Stop the process at a moment when it holds a job, and return that job."""

    def caught():
        process.suspend()
        running = query(site, "SELECT id FROM jobs_job WHERE state = 'running'")
        if not running:
            process.resume()
        return running

    return until(caught)[0][0]


@pytest.fixture
def many(write):
    """Enough pairs that a worker can be caught at one."""
    text = (SAMPLE / "wangbi.txt").read_text("utf-8")
    return [write(f"e{n}.txt", text.replace("之", "其", n)) for n in range(12)]


def test_the_worker_of_serve_aligns_each_pair_once(site):
    site.serve()

    site.krx("load", SAMPLE)

    by_celery = "SELECT attempts FROM jobs_job JOIN jobs_worker w ON w.id = worker_id AND listening"
    assert query(site, by_celery) == [(1,)] * 7  # six pairs, and the survey of the work
    assert site.json("/api/v1/works/Daodejing/alignments/")["count"] == 6
    if url := site.options["env"].get("KRX_REDIS_URL"):
        assert Redis.from_url(url).info("commandstats")["cmdstat_lpush"]["calls"] >= 6


def test_a_job_survives_kill_9_of_its_worker(site, many):
    (worker,) = site.serve().children()
    loading = site.start("load", *many, "--work", "W")
    until(lambda: query(site, "SELECT 1 FROM jobs_job"))

    job = freeze_in_a_job(site, worker)
    worker.kill()

    assert loading.wait(120) == 0
    assert query(site, f"SELECT state, attempts FROM jobs_job WHERE id = {job}") == [("done", 2)]
    assert site.json("/api/v1/works/W/alignments/")["count"] == 66
    until(lambda: site.json("/healthz")["workers"] == 1)


def test_a_new_worker_finishes_what_was_left_when_everything_was_killed(site, many):
    server = site.serve()
    (worker,) = server.children()
    loading = site.start("load", *many, "--work", "W")
    until(lambda: query(site, "SELECT 1 FROM jobs_job"))
    freeze_in_a_job(site, worker)
    for process in (loading, server, worker):
        process.kill()

    site.start("worker")

    until(lambda: query(site, "SELECT DISTINCT state FROM jobs_job") == [("done",)])
    assert query(site, "SELECT count(*) FROM nexus_alignment") == [(66,)]


def test_load_aligns_by_itself_when_no_worker_runs(site):
    assert site.krx("load", SAMPLE).endswith("Daodejing: aligned 6 pairs\n")


def test_workers_end_with_a_killed_server(new_site):
    server = new_site().serve()
    (worker,) = server.children()

    server.kill()

    def ended():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert until(ended)
