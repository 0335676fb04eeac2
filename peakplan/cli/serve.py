"""The command that starts the dashboard."""

import argparse
import logging
import os
import socket
import sys
import threading
import tomllib
from pathlib import Path

from forecasting.messages import InputError, Message
from peakplan.cli.arguments import Arguments, Commands, add_command
from peakplan.locations import SITE


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError("give a port from 1 to 65535")
    return int(text)


def register(commands: Commands) -> None:
    add = add_command(commands, "serve", _serve).add_argument
    add("--port", type=_port, default=8501)
    add("--address", default="127.0.0.1", help="0.0.0.0 lets other machines in (127.0.0.1)")
    add("--base-path", default=os.environ.get("PEAKPLAN_BASE_PATH", ""), help="behind a proxy")
    add("--verbose", action="store_true", help="log how long each page takes to draw")
    add("--data", type=Path, metavar="FOLDER", help="for saved studies (PEAKPLAN_DATA)")
    add("--secrets", type=Path, default=os.environ.get("PEAKPLAN_SECRETS"), help="turns sign-in on")


def _serve(arguments: Arguments) -> int:
    """start the dashboard"""
    _check_port(arguments.address, arguments.port)
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logging.getLogger("peakplan").addHandler(handler)
    logging.getLogger("peakplan").setLevel(logging.DEBUG if arguments.verbose else logging.INFO)
    if arguments.data:
        os.environ["PEAKPLAN_DATA"] = str(arguments.data.resolve())
    flags = {
        "server.port": arguments.port,
        "server.address": arguments.address,
        "server.baseUrlPath": arguments.base_path.strip("/"),
    }
    if arguments.secrets:
        _check_secrets(arguments.secrets)
        flags["secrets.files"] = arguments.secrets.resolve()
    from streamlit.web import cli

    threading.Thread(target=_warm_up, daemon=True).start()

    sys.argv = ["streamlit", "run", str(SITE / "app.py")]
    sys.argv += [f"--{name}={value}" for name, value in flags.items()]
    return int(cli.main() or 0)


def _warm_up() -> None:
    """Does the first visitor's imports while the browser is still fetching its scripts."""
    from forecasting.planning import assess
    from peakplan.examples import cfe_example
    from peakplan.figures.risk import demand_against_ratings

    demand_against_ratings([assess(cfe_example().case("CFE"))]).to_json()


def _check_port(address: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in address else socket.AF_INET
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        raise InputError(
            Message(
                "Cannot listen on {address}, port {port}. Pass another --port or --address.",
                address=address,
                port=port,
            )
        ) from error


def _check_secrets(path: Path) -> None:
    """A mistyped file must not leave the dashboard open to everyone."""
    try:
        tomllib.loads(path.read_text(encoding="utf-8"))["auth"]["server_metadata_url"]
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            Message(
                "{name} cannot be read, or has no [auth] section with a server_metadata_url.",
                name=str(path),
            )
        ) from error
