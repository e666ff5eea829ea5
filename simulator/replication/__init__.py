"""One run of a scenario: draw its customers, settle their fates, and tally them."""
