"""A customer: when they arrive, how long their service takes and how they behave in line."""

from math import inf

from attrs import frozen

from simulator.errors import InputError
from simulator.messages.message import Message


@frozen
class Customer:
    """One visit to the shop.

    ``number`` counts from 1 and settles the order of simultaneous events. A ``greedy`` customer
    joins the shortest line, any other the first with room. A customer who has waited for
    ``patience`` gives up.
    """

    number: int
    arrival: float
    service: float = 1.0
    greedy: bool = False
    patience: float = inf

    def __attrs_post_init__(self) -> None:
        # One test in place of a validator for each field: this runs for every customer.
        if not (
            self.number >= 1
            and 0 <= self.arrival < inf
            and 0 <= self.service < inf
            and self.patience >= 0
        ):
            raise InputError(Message("course.invalid_customer", customer=repr(self)))
