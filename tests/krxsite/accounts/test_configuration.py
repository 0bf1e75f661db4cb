"""What the environment decides, on real sites."""

import pytest

from tests.support.people import PASSWORD, submit


def test_mail_is_written_to_files_by_default(site):
    site.serve(workers=0)
    passwords = {"password1": PASSWORD, "password2": PASSWORD}

    submit(site, "/accounts/signup/", username="wang", email="wang@example.invalid", **passwords)

    (mail,) = (site.home / "mail").iterdir()
    assert f"{site.url}/accounts/confirm-email/" in mail.read_text()


def test_attempts_are_counted_across_processes_by_the_address_that_a_proxy_gives(new_site):
    site = new_site(KRX_PROXIES="1")

    def is_stopped(name, forwarded):
        headers = {"X-Forwarded-For": forwarded}
        return "Too many" in submit(site, "/accounts/login/", headers, username=name, password="x")

    site.serve(workers=0)
    first = site.url
    site.serve(workers=0)
    assert not any(is_stopped(f"name{n}", f"127.0.2.{n}, 127.0.1.1") for n in range(10))
    site.url = first

    assert is_stopped("wang", "127.0.1.1")
    assert not is_stopped("wang", "127.0.1.2")


def test_github_is_offered_when_it_is_configured(new_site):
    site = new_site(KRX_GITHUB_CLIENT_ID="id", KRX_GITHUB_SECRET="secret")
    site.serve(workers=0)

    assert b'action="/accounts/github/login/"' in site.get("/accounts/login/")


@pytest.mark.parametrize("name", ["KRX_GITHUB_SECRET", "KRX_EMAIL_URL", "KRX_PROXIES"])
def test_a_bad_setting_is_named(new_site, name):
    done = new_site(**{name: "nonsense"}).run("editor", "wang")

    assert done.returncode == 1
    assert name in done.stderr
    assert "Traceback" not in done.stderr
