import pytest
from django.test import Client
from lxml import html

from krxsite.accounts.models import Token
from krxsite.accounts.tokens import MOST_TOKENS, make_token
from tests.support.pages import page, texts
from tests.support.people import MARKUP, client_of

pytestmark = pytest.mark.django_db
TOKENS = "/api/v1/tokens/"


def bearing(key):
    return Client(enforce_csrf_checks=True, headers={"Authorization": f"Token {key}"})


def test_a_token_is_shown_once_and_revoked_on_the_site():
    owner = client_of("owner")
    made = owner.post("/accounts/tokens/", {"name": MARKUP})
    (key,) = texts(html.fromstring(made.text), ".secret")
    listed = page(owner, "/accounts/tokens/")

    assert "no-store" in made["Cache-Control"]
    assert key not in listed.text_content() + str(Token.objects.values().get())
    assert MARKUP in listed.text_content()
    assert bearing(key).get(TOKENS).json()["results"][0]["used_at"]

    owner.post(listed.cssselect(".register form")[0].action)

    assert MARKUP in texts(page(owner, "/accounts/tokens/"), ".toast")[0]
    assert bearing(key).get(TOKENS).status_code == 403


def test_a_token_is_made_and_revoked_by_api():
    made = client_of("owner").post(TOKENS, {"name": "script"}, "application/json").json()
    program, url = bearing(made["key"]), f"{TOKENS}{made['id']}/"

    assert "key" not in program.get(url).json()
    assert program.delete(url).status_code == 204
    assert program.get(TOKENS).status_code == 403


@pytest.mark.parametrize(
    ("role", "status"), [("visitor", 403), ("other", 404), ("site-editor", 404)]
)
def test_tokens_are_their_owners_alone(role, status):
    token, _ = make_token("script", user=client_of("owner").user)
    client, url = client_of(role), f"{TOKENS}{token.pk}/"

    assert client.get(url).status_code == client.delete(url).status_code == status
    assert "script" not in client.get(TOKENS).text
    client.post(f"/accounts/tokens/{token.pk}/revoke/")
    assert Token.objects.get() == token


def test_a_visitor_makes_no_token(client):
    assert client.post(TOKENS, {"name": "x"}, "application/json").status_code == 403


def test_the_token_of_a_closed_account_is_refused():
    user = client_of("owner").user
    _, key = make_token("script", user=user)
    user.is_active = False
    user.save()

    assert bearing(key).get(TOKENS).status_code == 403


def test_tokens_are_limited_in_number():
    owner = client_of("owner")
    for _ in range(MOST_TOKENS):
        make_token("script", user=owner.user)

    assert owner.post(TOKENS, {"name": "x"}, "application/json").status_code == 400
    assert owner.post("/accounts/tokens/", {"name": "x"}).status_code == 400
