from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone
from kombu import Connection

from editions.jobs.models import Job, Worker
from editions.jobs.presence import MOST_ATTEMPTS, recover_abandoned_jobs
from editions.jobs.running import enqueue, run, work_off
from editions.jobs.transport import Transport

pytestmark = pytest.mark.django_db


@pytest.fixture
def calls(settings, monkeypatch):
    """What the job was called with. An exception put first in the list is raised instead."""
    calls = []

    def handler(**arguments):
        if calls and isinstance(calls[0], Exception):
            raise calls.pop(0)
        calls.append(arguments)

    monkeypatch.setattr("tests.support.handler", handler, raising=False)
    settings.KRX_JOBS = {"note": "tests.support.handler"}
    return calls


@pytest.fixture
def worker():
    return Worker.objects.create(name="elsewhere")


def queue():
    enqueue("batch", [Job(kind="note", key="1", title="Noting", arguments={"n": 1})])
    return Job.objects.get(batch="batch")


def test_a_message_that_arrives_twice_runs_the_job_once(calls, worker):
    job = queue()

    assert [run(job.pk, worker), run(job.pk, worker)] == [True, False]
    assert calls == [{"n": 1}]


def test_a_waiting_job_is_not_queued_again():
    assert queue() == queue()


def test_a_later_stage_waits_for_the_earlier(calls, worker):
    first = queue()
    enqueue("batch", [Job(kind="note", key="2", title="Later", stage=1)])
    waiting = Job.objects.filter(batch="batch")
    assert list(waiting.ready()) == [first]

    run(first.pk, worker)

    assert waiting.ready().get().title == "Later"


def test_a_failure_is_recorded_with_its_cause(calls, worker):
    calls.append(ValueError("no such text"))

    run(queue().pk, worker)

    assert Job.objects.failed().get().error == "ValueError: no such text"


def test_a_passing_fault_of_the_database_is_tried_again(calls, worker, monkeypatch):
    monkeypatch.setattr("django.db.connection.close_if_unusable_or_obsolete", lambda: None)
    calls.append(OperationalError("database is locked"))
    queue()

    work_off(["batch"], worker)

    assert calls == [{"n": 1}]


@pytest.mark.parametrize(
    ("silence", "attempts", "state"),
    [(10, 1, "running"), (100, 1, "queued"), (100, MOST_ATTEMPTS, "failed")],
)
def test_a_job_is_taken_back_when_its_lease_runs_out(worker, silence, attempts, state):
    job = queue()
    Job.objects.filter(pk=job.pk).update(state="running", worker=worker, attempts=attempts)
    Worker.objects.update(seen_at=timezone.now() - timedelta(seconds=silence))

    recover_abandoned_jobs()

    assert Job.objects.get(pk=job.pk).state == state


def test_a_damaged_message_does_not_block_the_queue(tmp_path):
    folders = dict.fromkeys(["data_folder_in", "data_folder_out", "control_folder"], str(tmp_path))
    (tmp_path / "0_0.jobs.msg").touch()
    with Connection(transport=Transport, transport_options=folders) as connection:
        messages = connection.SimpleQueue("jobs")
        messages.put({"job": 7})

        assert messages.get_nowait().payload == {"job": 7}
