"""Refusing requests that another site's page makes through the visitor's browser.

A site can point its own name at 127.0.0.1. Its requests then reach a loopback server, and only
their Host header gives them away.
"""

import ipaddress
from collections.abc import Collection
from typing import Any
from urllib.parse import urlsplit

from bokeh.server.tornado import BokehTornado
from tornado.httputil import HTTPServerRequest
from tornado.web import Application, ErrorHandler


def is_welcome(request: HTTPServerRequest, allowed_hosts: Collection[str]) -> bool:
    allowed = {_name(host) for host in allowed_hosts}
    host = request.host.lower()
    origin = request.headers.get("Origin", f"//{host}").lower().partition("//")[2]
    if origin != host and _name(origin) not in allowed:
        return False
    return is_loopback(_name(host)) or _name(host) in allowed or not is_loopback(_local_address(request))


def guard(allowed_hosts: Collection[str]) -> None:
    """Make every route answer 403 to a request that is not welcome.

    `panel serve` gives an app no handle on its server, so this changes the server's class.
    """

    def find_handler(application: Application, request: HTTPServerRequest, **keywords: Any) -> Any:
        if is_welcome(request, allowed_hosts):
            return Application.find_handler(application, request, **keywords)
        return application.get_handler_delegate(request, ErrorHandler, {"status_code": 403})

    BokehTornado.find_handler = find_handler


def is_loopback(name: str) -> bool:
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        return name == "localhost"
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def _name(host: str) -> str:
    """Without the port."""
    try:
        return urlsplit(f"//{host}").hostname or host
    except ValueError:
        return host


def _local_address(request: Any) -> str:
    try:
        return request.connection.stream.socket.getsockname()[0]
    except (AttributeError, OSError):
        return "localhost"  # unknown, so the stricter rule holds
