"""Uploading in Chromium, against `krx serve` and its worker."""

from django.conf import settings
from playwright.sync_api import expect


def test_an_editor_loads_a_folder_as_a_private_work(site, browser):
    password = site.krx("editor", "wang").split()[-1]
    site.serve()
    page, faults = browser.new_context(base_url=site.url).new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda r: r.url.startswith(site.url) or faults.append(r.url))
    page.goto("/accounts/login/?next=/help/")
    page.get_by_label("Name").fill("wang")
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("button", name="wang").click()
    page.get_by_role("link", name="Load sources").click()

    page.get_by_label("Choose a folder").set_input_files(settings.PACKAGE / "sample")
    expect(page.locator(".tray li")).to_contain_text("sample7 files")
    page.get_by_label("Private").check()
    page.get_by_role("button", name="Load", exact=True).click()

    expect(page.locator(".report")).to_contain_text("Daodejing: aligned 6 pairs", timeout=90_000)
    page.get_by_role("link", name="Open").click()
    expect(page.locator(".badge")).to_have_text("Private")
    assert site.json("/api/v1/works/")["count"] == 0
    assert not faults
