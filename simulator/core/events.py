"""The events that can happen in a shop. Servers and lines are numbered from 1."""

from attrs import frozen

from simulator.core.customer import Customer


@frozen
class Arrive:
    """A customer comes in. Serve, Wait or Leave follows at the same instant."""

    time: float
    customer: Customer


@frozen
class Serve:
    """A server begins to serve a customer."""

    time: float
    customer: Customer
    server: int


@frozen
class Wait:
    """A customer joins the end of a line."""

    time: float
    customer: Customer
    line: int


@frozen
class Leave:
    """A customer finds no room and goes away."""

    time: float
    customer: Customer


@frozen
class Abandon:
    """A customer runs out of patience and leaves their line."""

    time: float
    customer: Customer
    line: int


@frozen
class Done:
    """A service ends."""

    time: float
    customer: Customer
    server: int


@frozen
class ServerRest:
    """A server goes away until a later time. Its line stays open."""

    time: float
    server: int
    until: float


@frozen
class ServerBack:
    """A server comes back from a rest, and looks for work."""

    time: float
    server: int


Event = Arrive | Serve | Wait | Leave | Abandon | Done | ServerRest | ServerBack
