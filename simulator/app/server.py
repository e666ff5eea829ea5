"""Serving the app on loopback, until Ctrl-C."""

import os
import socket
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import uvicorn
from fastapi import FastAPI, Request
from fastapi.responses import PlainTextResponse
from nicegui import app, ui

from simulator.app import frame, jobs
from simulator.app.guard import Guard
from simulator.app.session import BY_TOKEN, Session
from simulator.app.wording import APP_WORDING
from simulator.errors import InputError
from simulator.logs.log import InMemory
from simulator.messages.message import Message, Option
from simulator.text.decoding import MAX_BYTES, too_large

USUAL_PORT = 8484

_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16" fill="#0072B2"><circle cx="2" '
    'cy="8" r="2"/><circle cx="7" cy="8" r="2"/><rect x="11" y="3" width="5" height="10"/></svg>'
)


def serve(first: InMemory | None, port: int | None, ready: Callable[[str], None]) -> None:
    """Serve the app until Ctrl-C. Each new tab begins with the file ``first``, if there is one.

    ``ready`` is called with the address once the server is listening.
    """
    if first:
        Session("").open_file(first)  # Refuse a bad file before the server starts.
    with _listening(port) as listener, jobs.COMPILER:
        port = listener.getsockname()[1]
        site = FastAPI(openapi_url=None)
        site.post("/upload/{token}")(_upload)

        @ui.page("/")
        async def page() -> None:
            await frame.build(first)

        app.on_startup(partial(ready, f"http://127.0.0.1:{port}"))
        ui.run_with(
            site,
            title="Waitline",
            favicon=_ICON,
            language="en-US",
            tailwind=False,
            reconnect_timeout=30,
            show_welcome_message=False,
        )
        settings = uvicorn.Config(Guard(site, port), log_level="error", timeout_graceful_shutdown=2)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(settings).run([listener])
    if not jobs.stop_all():
        # Python would abort on ending a thread that is in a solver. Nothing is unsaved.
        os._exit(0)


def _listening(port: int | None) -> socket.socket:
    """Return a socket on the given port. With none, it is the usual port or else any free one."""
    try:
        return socket.create_server(("127.0.0.1", USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        cause = (error.strerror or "").partition(" (")[0].lower()
        raise InputError(
            Message("app.port_unusable", port=port, cause=cause, option=Option("--port"))
        ) from None


async def _upload(token: str, name: str, request: Request) -> PlainTextResponse:
    """Open an uploaded file in the session that has this token, and reply with any fault.

    The request's body is the file itself, since a form's parser would put a large one on disk.
    """
    if not (session := BY_TOKEN.get(token)):
        return PlainTextResponse("Reload this page, and try again.", 404)
    data = bytearray()
    async for chunk in request.stream():
        data += chunk
        if len(data) > MAX_BYTES:
            return PlainTextResponse(str(too_large(name, MAX_BYTES)), 413)
    try:
        session.open_file(InMemory(name, bytes(data)))
    except InputError as error:
        return PlainTextResponse(APP_WORDING.render(error.cause), 422)
    return PlainTextResponse("")
