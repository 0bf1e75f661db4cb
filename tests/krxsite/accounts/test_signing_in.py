import re

import pytest
from allauth.account.models import EmailAddress
from django.test import Client

from editions.library.roles import may_edit
from krxsite.accounts.demo import prepare_demo_accounts
from krxsite.accounts.editors import appoint
from krxsite.accounts.models import User
from krxsite.accounts.tokens import make_token, use_token
from tests.support.pages import page, texts
from tests.support.people import PASSWORD, client_of

pytestmark = pytest.mark.django_db


def sign_up(client, name="王弼", password=PASSWORD, email=""):
    fields = {"username": name, "email": email, "password1": password, "password2": password}
    return client.post("/accounts/signup/", fields)


def sign_in(client, name="王弼", password=PASSWORD, **options):
    return client.post("/accounts/login/", {"username": name, "password": password}, **options)


def is_signed_in(client):
    return client.get("/accounts/").status_code == 200


def link_in(message):
    return re.search(r"http://testserver(\S+)", message.body)[1]


def test_a_visitor_signs_up_out_and_in_again(client):
    sign_up(client)
    assert texts(page(client, "/"), ".account .name, .toast") == ["王弼", "Signed in as 王弼."]

    client.post("/accounts/logout/")
    assert not is_signed_in(client)

    assert sign_in(client).url == "/"
    assert is_signed_in(client)


def test_an_account_made_by_the_command_signs_in(client):
    sign_in(client, "Wang@Bi", appoint("Wang@Bi", None))

    assert is_signed_in(client)


@pytest.mark.parametrize(
    "name",
    ["a b", "a/b", "..", "<b>", "a@b.org", "WANG", "ｗａｎｇ", "wаng", "Demo-Editor", "a" * 41],
)
def test_a_name_is_refused_if_it_misleads_or_does_not_fit_an_address(client, name):
    User.objects.create(username="wang")

    assert "username" in sign_up(client, name).context["form"].errors


@pytest.mark.parametrize("password", ["short", "password123", "83920174650", "heshanggong1"])
def test_a_weak_password_is_refused(client, password):
    assert "password1" in sign_up(client, "heshanggong", password).context["form"].errors


def test_signing_up_can_be_closed(client, settings):
    settings.KRX_SIGN_UP = False

    sign_up(client)

    assert not User.objects.filter(username="王弼")
    assert "Make an account" not in page(client, "/accounts/login/").text_content()


def test_signing_in_does_not_lead_to_another_site(client):
    sign_up(Client())

    assert sign_in(client, query_params={"next": "//elsewhere.invalid/"}).url == "/"


def test_guessing_is_stopped_whatever_the_address_and_host(client):
    sign_up(Client())
    for n in range(5):
        sign_in(client, password="guess", REMOTE_ADDR=f"127.0.0.{n}", HTTP_HOST=f"localhost:{n}")

    assert "Too many attempts" in sign_in(client).text
    assert not is_signed_in(client)


def test_a_forwarded_address_is_not_believed_without_a_proxy(client):
    for n in range(11):
        response = sign_in(client, f"name{n}", HTTP_X_FORWARDED_FOR=f"127.0.1.{n}")

    assert "Too many attempts" in response.text


def test_an_address_is_confirmed_and_resets_a_password(client, mailoutbox):
    sign_up(client, email="wang@example.invalid")
    client.post(link_in(mailoutbox[0]))
    assert EmailAddress.objects.get().verified
    other = Client()

    other.post("/accounts/password/reset/", {"email": "wang@example.invalid"})
    form = other.get(link_in(mailoutbox[1])).url
    other.post(form, {"password1": "天下皆知美之為美斯惡已", "password2": "天下皆知美之為美斯惡已"})

    assert not is_signed_in(client)
    assert sign_in(other, password="天下皆知美之為美斯惡已").status_code == 302


def test_nobody_learns_which_addresses_have_accounts(client, mailoutbox):
    sign_up(client, email="wang@example.invalid")
    client.post(link_in(mailoutbox.pop()))

    reset = Client().post("/accounts/password/reset/", {"email": "nobody@example.invalid"})

    assert (reset.status_code, mailoutbox) == (302, [])
    assert sign_up(Client(), "other", email="wang@example.invalid").url == "/"


def test_an_account_is_made_although_its_mail_cannot_be_sent(client, settings, write):
    settings.EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    settings.EMAIL_FILE_PATH = write("a-file", "") / "mail"

    sign_up(client, email="wang@example.invalid")

    assert "cannot send mail" in page(client, "/accounts/").text_content()


def test_a_password_is_changed_only_with_the_old_one(client):
    sign_up(client)
    new = {"password1": "another good one", "password2": "another good one"}

    for old, status in (("wrong", 200), (PASSWORD, 302)):
        response = client.post("/accounts/password/change/", {"oldpassword": old, **new})
        assert response.status_code == status


@pytest.mark.parametrize("path", ["", "email/", "password/change/", "tokens/"])
def test_account_pages_are_for_their_owner(client, path):
    assert client.get(f"/accounts/{path}").url.startswith("/accounts/login/")
    document = page(client_of("other"), f"/accounts/{path}")
    assert texts(document, "h1") == ["other"]
    assert not document.cssselect("script:not([src]), [src^=http], link[href^=http]")


def test_github_is_absent_unless_it_is_configured(client):
    assert "GitHub" not in page(client, "/accounts/login/").text_content()
    assert client.get("/accounts/github/login/").status_code == 404


def test_the_masthead_costs_a_visitor_no_query(client, django_assert_num_queries):
    with django_assert_num_queries(0):
        client.get("/help/")


def test_whoever_had_a_demo_account_loses_every_way_into_it(client, sample):
    user = User.objects.create_user("demo-editor", "stranger@example.invalid", PASSWORD)
    EmailAddress.objects.create(user=user, email=user.email, verified=True)
    user.socialaccount_set.create(provider="github", uid="1")
    _, key = make_token("kept", user=user)
    sign_in(client, "demo-editor")

    passwords = prepare_demo_accounts(sample)

    user.refresh_from_db()
    assert not (is_signed_in(client) or use_token(key) or user.check_password(PASSWORD))
    assert not (user.email or user.emailaddress_set.all() or user.socialaccount_set.all())
    for name, password in passwords.items():
        assert sign_in(Client(), name, password).status_code == 302
        assert may_edit(User.objects.get(username=name), sample) is (name == "demo-editor")
