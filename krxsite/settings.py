"""One configuration for every site. docs/running.md lists the environment variables."""

from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

from krxsite.accounts.settings import *  # noqa: F403
from krxsite.home import make_home, secret_key
from krxsite.protocols.settings import *  # noqa: F403

env = environ.Env()
PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates and static files inside the package, a checkout beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent

KRX_HOME = make_home()
KRX_REDIS_URL = env.str("KRX_REDIS_URL", "")
KRX_QUEUE = env.str("KRX_QUEUE", "") or "krx"
KRX_ALLOWED_HOSTS = env.list("KRX_ALLOWED_HOSTS", default=[])
KRX_UPLOAD_MB = env.int("KRX_UPLOAD_MB", 200)
KRX_FETCH_MB = env.int("KRX_FETCH_MB", 50)
KRX_FETCH_SECONDS = env.int("KRX_FETCH_SECONDS", 60)
KRX_FETCH_PRIVATE = env.bool("KRX_FETCH_PRIVATE", False)
KRX_TRANSFORMERS = env.list("KRX_TRANSFORMERS", default=[])
KRX_JOBS = {
    "intake": "krxsite.facsimiles.tasks.run_intake",
    "copy": "krxsite.facsimiles.tasks.run_copy",
    "ocr": "krxsite.facsimiles.tasks.run_ocr",
    "bind": "krxsite.facsimiles.tasks.run_binding",
    "load": "krxsite.uploads.tasks.run_load",
    "publish": "krxsite.publishing.tasks.run_publication",
    "align": "alignment.nexus.tasks.align_pair",
    "realign": "alignment.nexus.planning.realign_work",
    "survey": "alignment.nexus.survey.survey_work",
    "apparatus": "alignment.nexus.apparatus.tasks.run_collation",
    "anthology": "alignment.nexus.anthologies.following.refresh_anthology",
    "plan-reuse": "alignment.analysis.parallels.planning.plan_comparisons",
    "reuse": "alignment.analysis.parallels.tasks.compare_shelves",
    "analysis": "alignment.analysis.studies.running.run_job",
}
KRX_FOLLOW_UPS = {
    "work_loaded": [
        "editions.layers.files.importing.adopt_former_sources",
        "editions.layers.sources.adopt_sources",
        "editions.layers.files.importing.import_layers",
        "alignment.nexus.succession.carry_layers",
        "alignment.nexus.recording.record_links",
        "alignment.analysis.parallels.reviewing.carry_decisions",
        "editions.library.cataloguing.place_work",
        "alignment.nexus.anthologies.following.follow_load",
    ],
    "thesaurus_read": ["editions.lexicon.loading.thesaurus.load_thesaurus"],
    "texts_saved": ["editions.facsimiles.placing.follow_load"],
    "load_committed": [
        "editions.search.indexing.index_work",
        "editions.facsimiles.census.count_glyphs",
        "alignment.analysis.parallels.planning.queue_comparisons",
    ],
    "layer_revised": [
        "editions.layers.translating.follow_revision",
        "editions.lexicon.attesting.follow_revision",
        "editions.facsimiles.illustrating.follow_revision",
        "editions.search.indexing.follow_revision",
        "alignment.nexus.anthologies.following.follow_revision",
    ],
    "text_revised": ["alignment.nexus.planning.queue_realignment"],
    "access_changed": ["alignment.nexus.anthologies.following.follow_access"],
    "text_replaced": [
        "krxsite.anthologies.keeping_up.move_bookmarks",
        "krxsite.anthologies.keeping_up.keep_publications",
    ],
    "removing": [
        "alignment.nexus.anthologies.following.follow_removal",
        "editions.search.indexing.follow_removal",
        "editions.facsimiles.register.follow_removal",
        "alignment.analysis.parallels.planning.follow_removal",
        "alignment.analysis.studies.starting.follow_removal",
    ],
}

SECRET_KEY = env.str("KRX_SECRET_KEY", "") or secret_key(KRX_HOME)
DEBUG = env.bool("KRX_DEBUG", False)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *KRX_ALLOWED_HOSTS]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.socialaccount",
    *(["allauth.socialaccount.providers.github"] if KRX_GITHUB else []),  # noqa: F405
    "django_htmx",
    "editions.jobs",
    "editions.library",
    "editions.layers",
    "editions.search",
    "editions.lexicon",
    "editions.facsimiles",
    "alignment.nexus",
    "alignment.analysis",
    "krxsite",
    "krxsite.accounts",
    "krxsite.uploads",
    "krxsite.publishing",
    "krxsite.plugins",
    "krxsite.protocols",
    "krxsite.catalogue",
    "krxsite.concordance",
    "krxsite.anthologies",
    "krxsite.reader",
    "krxsite.review",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "krxsite.protocols.middleware.public_reads",
    "krxsite.accounts.middleware.keep_from_shared_caches",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "krxsite.anthologies.middleware.ReadAgain",
]
ROOT_URLCONF = "krxsite.urls"
WSGI_APPLICATION = "krxsite.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "krxsite.accounts.context.ways_in",
            ]
        },
    }
]

_database: dict[str, Any] = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": KRX_HOME / "krx.sqlite3",
}
if _url := env.str("KRX_DATABASE_URL", ""):
    _database = env.db_url_config(_url)
if "postgres" in _database.get("ENGINE", "") and not find_spec("psycopg"):
    raise ImproperlyConfigured("PostgreSQL needs its driver: pip install 'psycopg[binary]'")
if "sqlite" in _database.get("ENGINE", ""):
    _database["OPTIONS"] = {
        # A deferred transaction that turns to writing fails at once instead of waiting its turn.
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
    }
DATABASES = {"default": {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **_database}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

MEDIA_ROOT = KRX_HOME / "files"
# Each uploaded file is held open, and many systems allow a process only 1,024.
DATA_UPLOAD_MAX_NUMBER_FILES = 500
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("fonts", str(files("fontpkg_eb_garamond") / "files"))]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en"
TIME_ZONE = "UTC"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rest_framework.authentication.SessionAuthentication",  # first, so a refusal is 403
        "krxsite.accounts.authentication.TokenAuthentication",
    ],
    "DEFAULT_PARSER_CLASSES": ["editions.library.api.parsing.GuardedJSONParser"],
    "DEFAULT_PAGINATION_CLASS": "editions.library.api.paging.Pages",
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "krxsite",
    "DESCRIPTION": "Works, their editions, the links between them, and layers under review.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "ENUM_NAME_OVERRIDES": {
        "MarkKind": "editions.text.tokens.Kind",
        "DifferenceKind": "alignment.engine.differences.Change",
        "LayerRole": "editions.layers.models.Layer.Role",
        "PublicationFormat": "krxsite.publishing.models.Output",
        "ProposalState": "editions.layers.models.Proposal.State",
        "ArticleKind": "editions.text.lexicon.fields.FIELDS",
        "PageState": "editions.facsimiles.models.Page.State",
        "ParallelState": "alignment.analysis.models.Parallel.State",
        "ArticleState": "editions.lexicon.models.Article.State",
        "LexiconChangeState": "editions.lexicon.models.Change.State",
        "ReviewVerdict": "editions.lexicon.models.Review.Verdict",
    },
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
