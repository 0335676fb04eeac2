"""The command that starts the dashboard."""

import argparse
import logging
import os
import socket
import threading
import tomllib
from importlib.util import find_spec
from pathlib import Path

from forecasting.messages import InputError, Message
from peakplan import health
from peakplan.cli.arguments import Arguments, Commands, add_command


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError("give a port from 1 to 65535")
    return int(text)


def _hours(text: str) -> float:
    try:
        if 0 < (hours := float(text.replace(",", "."))) <= 720:  # the cookie lasts no longer
            return hours
    except ValueError:
        pass
    raise argparse.ArgumentTypeError("give a number of hours above 0 and up to 720")


def register(commands: Commands) -> None:
    add = add_command(commands, "serve", _serve).add_argument
    add("--port", type=_port, default=8501, help="the port to listen on (8501)")
    add("--address", default="127.0.0.1", help="0.0.0.0 lets other machines in (127.0.0.1)")
    add("--base-path", default=os.environ.get("PEAKPLAN_BASE_PATH", ""), help="behind a proxy")
    add("--verbose", action="store_true", help="log how long each page takes to draw")
    add("--data", type=Path, metavar="FOLDER", help="for saved studies (PEAKPLAN_DATA)")
    add("--secrets", type=Path, default=os.environ.get("PEAKPLAN_SECRETS"), help="turns sign-in on")
    hours = os.environ.get("PEAKPLAN_SIGN_IN_HOURS") or None
    add("--sign-in-hours", type=_hours, default=hours, help="how long a sign-in lasts (12)")


def _serve(arguments: Arguments) -> int:
    """start the dashboard"""
    _check_port(arguments.address, arguments.port)
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logging.getLogger("peakplan").addHandler(handler)
    logging.getLogger("peakplan").setLevel(logging.DEBUG if arguments.verbose else logging.INFO)
    if arguments.data:
        os.environ["PEAKPLAN_DATA"] = str(arguments.data.resolve())
    if arguments.sign_in_hours:
        os.environ["PEAKPLAN_SIGN_IN_HOURS"] = str(arguments.sign_in_hours)
    flags = {
        "server.port": arguments.port,
        "server.address": arguments.address,
        "server.baseUrlPath": arguments.base_path.strip("/"),
    }
    if arguments.secrets:
        _check_secrets(arguments.secrets)
        flags["secrets.files"] = arguments.secrets.resolve()
    health.leave_address(arguments.address, arguments.port, arguments.base_path)
    from peakplan.server import hosting

    threading.Thread(target=_warm_up, daemon=True).start()
    return hosting.run(flags)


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
    if not (find_spec("authlib") and find_spec("httpx")):
        raise InputError(
            Message("Sign-in needs more packages. Install them with: pip install 'streamlit[auth]'")
        )
