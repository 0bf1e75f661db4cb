import errno
import signal
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from waitress.server import BaseWSGIServer, MultiSocketServer, create_server

from alignment.analysis.parallels.planning import compare_earlier_loads
from editions.jobs.waiting import cores
from editions.library.loading import load
from krxsite.accounts.demo import prepare_demo_accounts
from krxsite.facsimiles.demo import add_demo_pages
from krxsite.management.aligning import align_works
from krxsite.management.base import Error, KrxCommand
from krxsite.management.indexing import index_earlier_loads
from krxsite.parallels.demo import add_demo_quotations
from krxsite.review.demo import annotate_demo
from krxsite.supervisor import Supervisor
from krxsite.thesaurus.demo import add_demo_lexicon

_USUAL_PORTS = range(8000, 8020)
_MOST_WORKERS = 4
_EVERY_ADDRESS = ("0.0.0.0", "::", "*")


class Command(KrxCommand):
    help = "Run the site and its workers"

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--demo", action="store_true", help="load the sample first")
        parser.add_argument("--host", default="127.0.0.1", help="default: this machine only")
        parser.add_argument("--port", type=int, help="default: the first free one from 8000")
        parser.add_argument(
            "--workers",
            type=int,
            default=min(cores(), _MOST_WORKERS),
            metavar="N",
            help=f"default: one for each core, up to {_MOST_WORKERS}",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        host, port = options["host"].strip("[]"), options["port"]
        if port is not None and not 0 <= port <= 65535:
            raise Error(f"--port {port}: a port is a number from 0 to 65535")
        index_earlier_loads()
        if options["demo"]:
            sample = load([str(settings.PACKAGE / "sample")])
            align_works([each.work for each in sample], self.note)
            for account, password in prepare_demo_accounts(sample[0].work).items():
                self.note(f"Sign in as {account} with the password {password}")
            annotate_demo(sample[0].work)
            add_demo_lexicon(sample[0].work)
            add_demo_pages(sample[0].work)
            add_demo_quotations()
        compare_earlier_loads()
        name = f"[{host}]" if ":" in host else host
        if host not in _EVERY_ADDRESS:
            settings.ALLOWED_HOSTS.append(name)
        elif not settings.KRX_ALLOWED_HOSTS:
            if settings.KRX_EMAIL_URL:
                # Or a stranger could have a link that resets a password lead to their own host.
                raise Error("a site that sends mail needs its names in KRX_ALLOWED_HOSTS")
            settings.ALLOWED_HOSTS.append("*")
        server = _listen(host, _USUAL_PORTS if port is None else range(port, port + 1))
        bound = getattr(server, "effective_port", None) or server.effective_listen[0][1]  # type: ignore[union-attr]
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        with Supervisor(options["workers"]):
            shown = "127.0.0.1" if host in _EVERY_ADDRESS else name
            self.stdout.write(f"Serving at http://{shown}:{bound}/")
            self.stdout.flush()
            self.note(f"Its data is in {settings.KRX_HOME}. Stop with Ctrl-C.")
            server.run()


def _listen(host: str, ports: range) -> BaseWSGIServer | MultiSocketServer:
    from krxsite.wsgi import application

    for port in ports:
        try:
            return create_server(
                application,
                host=host,
                port=port,
                ident="krxsite",
                clear_untrusted_proxy_headers=not settings.KRX_PROXIES,
            )
        except ValueError:
            raise Error(f"--host {host}: no such address") from None
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise Error(f"cannot listen on {host}, port {port}: {error.strerror}") from None
    raise Error(f"port {ports[0]} of {host} is in use; choose another with --port")
