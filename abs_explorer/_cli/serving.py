"""The commands ``serve``, ``site``, ``lab`` and ``notebooks``."""

import argparse
import os
import shlex
from pathlib import Path
from typing import Any

from abs_explorer._serving import course, network

TOKEN_VARIABLE = "ABS_EXPLORER_TOKEN"


def add_commands(subparsers: Any) -> None:
    serve = subparsers.add_parser(
        "serve",
        help="open the course as a web app (the default command)",
        description="Serve the course as a web app. Visitors can use the pages' controls, "
        "but cannot run code or read files.",
    )
    _add_server_options(serve, port=8866)
    serve.add_argument(
        "--host",
        default=network.LOOPBACK,
        help="address to listen on: 0.0.0.0 serves a class; any address but the default "
        "needs a token (default: %(default)s, this computer only)",
    )
    access = serve.add_mutually_exclusive_group()
    access.add_argument(
        "--token",
        help=f"the token visitors need (default: ${TOKEN_VARIABLE}, "
        "or a random one on another host)",
    )
    access.add_argument(
        "--no-token", action="store_true", help="let in anyone who can reach the address"
    )
    serve.add_argument(
        "--max-pages",
        type=int,
        default=64,
        metavar="N",
        help="most pages open at once; each is one Python process (default: %(default)s)",
    )
    _add_answers_option(serve)
    serve.set_defaults(run=_serve)

    site = subparsers.add_parser(
        "site",
        help="write the course as plain files, for any web host",
        description="Write the whole course into DIR as a web site that needs no server: Python "
        "runs in the reader's browser. Needs the extra 'site' and Node.js. "
        "Files in DIR that are not the site's own are never changed.",
    )
    site.add_argument("folder", type=Path, metavar="DIR", help="created if need be")
    _add_answers_option(site)
    site.set_defaults(run=_site)

    lab = subparsers.add_parser(
        "lab",
        help="open your own copy of the notebooks in JupyterLab",
        description="Copy the notebooks that DIR lacks into it, and open it in JupyterLab. "
        "Files already there are never changed.",
    )
    lab.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("~", "abs-explorer-notebooks"),
        metavar="DIR",
        help="where your copy is kept (default: %(default)s)",
    )
    _add_server_options(lab, port=8888)
    _add_answers_option(lab)
    lab.set_defaults(run=_lab)

    notebooks = subparsers.add_parser(
        "notebooks",
        help="copy the course's notebooks to a folder",
        description="Copy the course's notebooks into DIR. Files already there are never changed.",
    )
    notebooks.add_argument("folder", type=Path, metavar="DIR", help="created if need be")
    _add_answers_option(notebooks)
    notebooks.set_defaults(run=_notebooks)


def _add_server_options(parser: argparse.ArgumentParser, port: int) -> None:
    parser.add_argument(
        "--port",
        type=int,
        default=port,
        metavar="N",
        help="port to listen on; 0 picks a free one (default: %(default)s)",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a web browser")


def _add_answers_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-answers",
        action="store_true",
        help="leave out the folded answers to the tasks; the answer boxes still check",
    )


def _serve(arguments: argparse.Namespace) -> int:
    if arguments.max_pages < 1:
        raise ValueError(f"--max-pages must be at least 1, not {arguments.max_pages}")
    # Taken out of the environment, so that kernels do not inherit it.
    from_environment = os.environ.pop(TOKEN_VARIABLE, None) or None
    given = from_environment if arguments.token is None else arguments.token
    token = "" if arguments.no_token else network.choose_token(arguments.host, given)
    sockets = network.listen(arguments.host, arguments.port)

    from abs_explorer._serving.app import serve

    serve(
        sockets,
        host=arguments.host,
        token=token,
        max_pages=arguments.max_pages,
        open_browser=not arguments.no_browser,
        answers=not arguments.no_answers,
    )
    return 0


def _site(arguments: argparse.Namespace) -> int:
    from abs_explorer._browser.build import build_site

    folder = arguments.folder.expanduser()
    build_site(folder, not arguments.no_answers, say=lambda step: print(step, flush=True))
    print(f"The site is in {folder}. Copy that folder to any web host, or try it here:")
    print(f"  python -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(folder))}")
    return 0


def _lab(arguments: argparse.Namespace) -> int:
    port = network.free_port(arguments.port)
    _notebooks(arguments)

    from abs_explorer._serving.lab import open_lab

    open_lab(arguments.folder.expanduser(), port=port, open_browser=not arguments.no_browser)
    return 0


def _notebooks(arguments: argparse.Namespace) -> int:
    folder = arguments.folder.expanduser()
    copied, differing = course.copy_course(folder, answers=not arguments.no_answers)
    count = f"{len(copied)} notebook{'' if len(copied) == 1 else 's'}"
    print(f"Copied {count} to {folder}" if copied else f"No notebook is missing from {folder}")
    if differing:
        print(f"Kept your version of {', '.join(differing)}")
        print("For a fresh copy of a notebook, rename yours and run this command again.")
    if earlier := [name for name in course.RENAMED if (folder / name).exists()]:
        print("The lessons have been renumbered. Your earlier copies are unchanged, and still run:")
        for name in earlier:
            print(f"  {name} is now {course.RENAMED[name]}")
        print(f"The course starts at {course.start_page(folder)}")
    return 0
