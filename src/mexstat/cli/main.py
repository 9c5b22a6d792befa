"""Running one command line."""

import os
import re
import sys
from collections.abc import Sequence

import click

from mexstat.cli.app import app
from mexstat.cli.messages import INTERRUPTED, REFUSED, print_error
from mexstat.model.errors import InputError, MexstatError


def main(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status."""
    try:
        with app.make_context("mexstat", list(arguments) or ["--help"]) as context:
            return int(app.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except BrokenPipeError:  # The reader of the help has seen enough, as `head` does.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except MexstatError as error:
        print_error(error)
    except click.ClickException as error:
        print_error(InputError(_usage_message(error, arguments)))
    except (KeyboardInterrupt, click.Abort):
        return INTERRUPTED
    return REFUSED


def _usage_message(error: click.ClickException, arguments: Sequence[str]) -> str:
    # The parser takes a negative size for an unknown option.
    unknown = getattr(error, "option_name", "")
    typed = next((word for word in arguments if unknown and word.startswith(unknown)), "")
    if re.match(r"-[^-]", typed) and re.search(r"[qx]\^|f_?\d|;", typed):
        return "A series that starts with a minus sign looks like an option; put it in brackets."
    if re.fullmatch(r"-[\d.]", unknown):
        return f"A size or a part must be an integer, 0 or more, not {typed}."
    context = getattr(error, "ctx", None)
    command = context.command_path if context else "mexstat"
    message = " ".join(error.format_message().split()).rstrip(".").replace(". Did", "; did")
    return message if message.endswith("?") else f"{message}; see '{command} --help'."
