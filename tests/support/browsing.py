"""People in Chromium, each with a browser of their own."""

from contextlib import contextmanager

from playwright.sync_api import expect

from tests.support.people import PASSWORD


@contextmanager
def people(browser, server, **options):
    """A name is signed up, but `professor` signed in. A script error fails the test."""
    contexts, faults = [], []

    def person(name=None):
        contexts.append(browser.new_context(base_url=server.url, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        if name:
            page.goto("/accounts/login/" if name == "professor" else "/accounts/signup/")
            page.fill("[name=username]", name)
            for field in page.locator("[type=password]").all():
                field.fill(server.password if name == "professor" else PASSWORD)
            page.keyboard.press("Enter")
            expect(page.locator(".account")).to_contain_text(name)
        return page

    yield person
    for context in contexts:
        context.close()
    assert not faults
