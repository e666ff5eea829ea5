"""Keeping other web sites away from the app.

The app listens only on loopback, but any page that is open in the user's browser can send requests
there. So each request must show that it comes from the app's own page, or from the address bar.
"""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class Guard:
    """ASGI middleware that refuses other sites' requests, and stops our pages calling out."""

    def __init__(self, inner: ASGIApp, port: int) -> None:
        self._inner = inner
        # Any other host name is that of a site which has pointed it at loopback (DNS rebinding).
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self._inner(scope, receive, send)
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        is_ours = (
            host in self._hosts
            and headers.get("origin", f"http://{host}") == f"http://{host}"
            and headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        )

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_policy(host))
            await send(message)

        if is_ours:
            return await self._inner(scope, receive, send_with_policy)
        if scope["type"] == "websocket":
            return await send({"type": "websocket.close"})
        refusal = PlainTextResponse("Type the address that `waitline app` printed.", 403)
        return await refusal(scope, receive, send)


def _policy(host: str) -> dict[str, str]:
    """Return the headers that confine a page.

    Inline scripts and eval are allowed, as Vue needs them.
    """
    return {
        "content-security-policy": (
            "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; "
            f"connect-src 'self' ws://{host} data: blob:; "
            "form-action 'none'; frame-ancestors 'none'"
        ),
        "cross-origin-opener-policy": "same-origin",
        "cross-origin-resource-policy": "same-origin",
        "x-content-type-options": "nosniff",
    }
