"""The command line; see docs/command-line.md."""

import io
import os
import sys
import threading
from collections.abc import Sequence

from stowplanner.cli.arguments import COMMANDS, command_parser, window_parser
from stowplanner.cli.console import UNUSABLE
from stowplanner.error_log import log_error
from stowplanner.formats.errors import FileError
from stowplanner.solvers.jit.background import COMPILER_THREAD


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    if argv is not None:
        return _run(list(argv))
    _keep_output_clean()
    status = _run(sys.argv[1:])
    if any(thread.name == COMPILER_THREAD for thread in threading.enumerate()):
        # Python would wait for the compiler, which cannot be interrupted.
        sys.stderr.flush()
        os._exit(status)
    return status


def _run(words: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        named = words and words[0] in (*COMMANDS, "-h", "--help", "--version")
        arguments = command_parser().parse_args(words) if named else window_parser().parse_intermixed_args(words)
        status: int = arguments.run(arguments)
        sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except (FileError, ValueError) as error:
        return _fail(str(error))
    except KeyboardInterrupt:
        return _fail("interrupted")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return UNUSABLE
    except Exception as error:
        log = log_error(error)
        return _fail(f"an unexpected error occurred ({error!r})" + (f"; the details are in {log}" if log else ""))
    return status


def _keep_output_clean() -> None:
    """HiGHS prints remarks of its own, from C. They would spoil the JSON, so only Python keeps the standard output."""
    if isinstance(stream := sys.stdout, io.TextIOWrapper) and stream is sys.__stdout__:
        sys.stdout = os.fdopen(os.dup(stream.fileno()), "w", encoding=stream.encoding)
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _fail(message: str) -> int:
    print(f"stowplanner: {message}", file=sys.stderr)
    return UNUSABLE
