"""The templates of messages about the four classic studies, and about numbers that are typed."""

TEMPLATES: dict[str, str] = {
    "classics.whole_range": "a whole number from {low:,} to {high:,}",
    "classics.range": "a number from {low:,} to {high:,}",
    "classics.bad_parameter": "{name} must be {span}, not {found}",
    "classics.bank_too_large": "tellers × (minutes + 2 × mean service) must be at most {limit:,}",
    "classics.checkout_too_long": (
        "duration must be from 1 to {longest:,.0f} at {percent:g} percent, to keep within "
        "{limit:,} customers"
    ),
    "classics.people_and_draws": "people gives every time: leave out arrivals and the service mean",
    "classics.service_mean_not_a_half": (
        "service mean must be a multiple of 0.5, not {mean}: transactions are whole numbers from "
        "0 to twice the mean"
    ),
    "classics.too_many_people": (
        "close must be from 0 to {latest:,.6g} with these arrivals, and gaps not nearly all 0, to"
        " keep within {limit:,} people"
    ),
    "classics.histogram_empty": "arrivals needs a row whose value and weight are both above 0",
    "classics.no_steady_state": (
        "There is no steady state: lambda = {rate:g} is not below M × mu = {capacity:g}.\nThe "
        "formulas do not apply, and waits grow with n."
    ),
    "classics.turned_away": "turned away {count:# arrival} after closing time",
    "classics.ambiguous_comma": "{name}: the comma in {text} is ambiguous; leave it out",
    "classics.percent_or_share": (
        "{value:g} means {value:g}% here. Did you mean {percent:g}%? Add the % sign to be clear."
    ),
    "classics.bad_range": (
        "{name} must be a range from low to high of at most {limit} counts, not {text}"
    ),
    "classics.extra_answer": "found an extra answer {found} after {names:commas}",
    "classics.seed_twice": "the seed is given twice: as an argument and with {option}",
}
