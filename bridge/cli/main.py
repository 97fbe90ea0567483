"""The ``singular-bridge`` command. Each subcommand is a module with ``configure`` and ``run``."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from bridge import __version__
from bridge.display.progress import terminal_progress
from bridge.errors import BridgeError

_COMMANDS = {
    "analyze": "tangent space, codimension, determinacy, unfolding and class of a germ",
    "points": "find and name the singular points of a variety, or the critical points of a function",
    "std": "standard basis of an ideal or a module",
    "sagbi": "standard basis of a subalgebra",
    "normalize": "the transformation that carries a family into its versal unfolding",
    "bifurcation": "name, unfolding, transition set and diagrams of a bifurcation problem",
    "batch": "analyse the germs of a file",
}
# The flags of the first release. Their abbreviations keep their meaning, whatever flags have come since.
_FIRST_SHARED = "variables constants coefficients check json timeout"
_FIRST_FLAGS = {
    "analyze": "group order engine bound max-bound script",
    "std": "order engine method degree script",
    "sagbi": "order max-degree ideal module reduce relations engine",
    "normalize": "parameters group order degree directions bifurcation-set resonance positions momenta detuning",
    "batch": "column encoding groups group no-class format output engine",
}
_INTERRUPTED = 130


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="singular-bridge",
        description="Standard bases, codimension and unfoldings of germs.",
        epilog='example: singular-bridge analyze "x, x*y + y^5 + y^7" --check',
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if name == chosen:  # the other commands' imports would only slow the start
            module = import_module(f"bridge.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser


def _protect_leading_minus(word: str) -> str:
    """argparse would take ``-x^2`` for an option; with a space before it, it is a value."""
    return f" {word}" if word.startswith("-") and word[1:2] not in ("", "-") and len(word) > 2 else word


def _spelled_out(word: str, command: str) -> str:
    """The word, with a prefix of exactly one of the command's first flags replaced by that flag."""
    if command not in _FIRST_FLAGS:
        return word
    prefix, equals, value = word.partition("=")
    flags = (f"--{name}" for name in f"{_FIRST_SHARED} {_FIRST_FLAGS[command]}".split())
    meant = [flag for flag in flags if flag.startswith(prefix)]
    return meant[0] + equals + value if len(meant) == 1 else word


def _parse(argv: Sequence[str]) -> argparse.Namespace:
    words = list(map(_protect_leading_minus, argv))
    command, end = words[0] if words else "", words.index("--") if "--" in words else len(words)
    words[:end] = (_spelled_out(word, command) for word in words[:end])
    return _parser(command).parse_args(words)


def _show_warning(message: object, *_: object, **__: object) -> None:
    print(f"singular-bridge: warning: {message}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. The status is 0 on success, 1 after an error, 2 for bad usage, 130 after Ctrl-C."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # results hold signs such as ≠, which some encodings lack
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = _parse(sys.argv[1:] if argv is None else argv)
        with terminal_progress(), warnings.catch_warnings():
            warnings.showwarning = _show_warning
            status = int(arguments.run(arguments))
        sys.stdout.flush()
        return status
    except BridgeError as error:
        print(f"singular-bridge: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("singular-bridge: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has gone; keep Python from failing again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
