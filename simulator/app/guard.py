"""Keeping other sites out. The browser is the way in, as it too can reach loopback."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class Guard:
    """It lets only the app's own pages through, and forbids them to fetch from elsewhere."""

    def __init__(self, inner: ASGIApp, port: int) -> None:
        self._inner = inner
        # Any other name that leads here is another site's, which has pointed it at loopback.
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
    """Vue needs inline scripts and eval."""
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
