"""The entry point: picks the command, and turns every failure into a message and a status."""

import io
import os
import sys
import traceback
from collections.abc import Sequence

from busplanner.errors import BusplannerError, CancelledError, NoPlanError
from busplanner_ui.cli import commands
from busplanner_ui.cli.inspection import inspect
from busplanner_ui.cli.options import command_parser, window_parser
from busplanner_ui.cli.output import tell

BAD_INPUT, NO_PLAN, INTERNAL_ERROR, INTERRUPTED, BROKEN_PIPE = 2, 3, 70, 130, 141

_PLACES = ("--school-at", "--depot", "--home", "--close", "--slow", "--reopen")
_COMMANDS = {
    "solve": commands.solve,
    "check": commands.check,
    "adjust": commands.adjust,
    "inspect": inspect,
    "algorithms": commands.algorithms,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if arguments and arguments[0] in (*_COMMANDS, "-h", "--help", "--version"):
            options = command_parser().parse_args(_with_negatives(arguments))
            status = _COMMANDS[options.command](options)
            sys.stdout.flush()
            return status
        return commands.window(window_parser().parse_args(arguments))
    except SystemExit as exit_:
        return exit_.code if isinstance(exit_.code, int) else BAD_INPUT
    except BusplannerError as error:
        tell(str(error))
        return NO_PLAN if isinstance(error, NoPlanError | CancelledError) else BAD_INPUT
    except KeyboardInterrupt:
        tell("Stopped.")
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except Exception as error:
        if os.environ.get("BUSPLANNER_DEBUG"):
            traceback.print_exc()
        tell(
            f"busplanner failed: {type(error).__name__}: {error}\n"
            "This is a fault in the program. Set BUSPLANNER_DEBUG=1 for details, and report it."
        )
        return INTERNAL_ERROR


def _with_negatives(arguments: Sequence[str]) -> list[str]:
    """argparse would take a southern latitude, `-9.6,-35.7`, for an option."""
    words: list[str] = []
    for word in arguments:
        if words and words[-1] in _PLACES:
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words
