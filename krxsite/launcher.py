"""The `krx` command."""

import atexit
import gc
import io
import os
import sys
from importlib.metadata import version

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, load_command_class

COMMANDS = (
    "serve",
    "load",
    "align",
    "text",
    "search",
    "reuse",
    "corpus",
    "ocr",
    "drafts",
    "export",
    "lexicon",
    "collate",
    "apparatus",
    "editor",
    "remove",
    "index",
    "worker",
)


def main() -> None:
    # A last search for cycles among all that was imported takes a fifth of a short command.
    atexit.register(gc.freeze)
    os.environ["DJANGO_SETTINGS_MODULE"] = "krxsite.settings"
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        gc.disable()  # nothing that is imported is garbage
        django.setup()
        gc.freeze()
        gc.enable()
        if sys.argv[1:] == ["--version"]:
            print(version("krxsite"))
        elif sys.argv[1:] in ([], ["help"], ["--help"], ["-h"]):
            print(overview())
        else:
            execute_from_command_line(["krx", *sys.argv[1:]])
            sys.stdout.flush()
    except ImproperlyConfigured as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        # The reader of our output, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def overview() -> str:
    lines = [f"  {name:11}{load_command_class('krxsite', name).help}" for name in COMMANDS]
    return "\n".join(["usage: krx COMMAND [--help]", "", *lines])
