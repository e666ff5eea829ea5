"""The templates of messages about running replications."""

TEMPLATES: dict[str, str] = {
    # Work that is over a limit, or that cannot finish.
    "simulation.too_many_waiting": (
        "overloaded: more people would wait at once than the limit of {limit:,}. "
        "Raise {count}, set {capacity}, or shorten {duration}"
    ),
    "simulation.too_many_retries": (
        "retries feed on themselves: those who are lost come back and crowd out yet more, past the "
        "limit of {limit} retries for each first try. Lower {chance}, lengthen {after}, or add "
        "servers"
    ),
    "simulation.too_many_present": (
        "the people who are there at once would have more visits on their routes than the limit "
        "of {limit:,}. Shorten their stays, their routes or {duration}"
    ),
    "simulation.too_many_shift_changes": (
        "the work would go on for so long after the run that shifts would change more often than "
        "the limit of {limit:,} times. Check that the service times, the rests and `{every}` are "
        "in the same unit"
    ),
    "simulation.perhaps_from_retries": "{problem}. Retries may be feeding on themselves",
    "simulation.too_many_visits": (
        "the arrivals and changes of shift over {duration}, times {replications}, come to "
        "{visits:.2g} visits, over the limit of {limit:.0e}"
    ),
    "simulation.deadlock": (
        "people are stuck for good at {stations:and}, from {time}: each holds a server whom "
        "another needs. Add servers or waiting places there, or a patience"
    ),
    # The kernel.
    "simulation.unknown_engine": "engine must be one of {engines:commas}, not {engine!r}",
    "simulation.compiling_notice": (
        "waitline: compiling the kernel. This takes up to a minute, and is then cached."
    ),
    "simulation.cannot_compile": (
        "waitline: the kernel cannot be compiled ({cause}), so this will be slower."
    ),
    # The labels of progress.
    "simulation.simulating": "Simulating",
    "simulation.compiling": "Compiling the kernel",
    "simulation.preparing": "Preparing the simulator. That takes up to a minute, just once",
    # Workers and clusters.
    "simulation.workers_lost": "the workers were lost before they finished; run it again",
    "simulation.stopped": "the run was stopped",
    "simulation.versions": "Waitline {waitline} ({digest}) with NumPy {numpy}",
    "simulation.worker_differs": "the worker {address} has {found}, but needs {wanted}",
    "simulation.bad_cluster_address": (
        "a cluster's address looks like tcp://127.0.0.1:8786, not {address!r}"
    ),
    "simulation.no_answer": "no answer",
    "simulation.scheduler_unreachable": (
        "cannot reach a Dask scheduler at {address} ({cause}); start one with `dask scheduler`"
    ),
    "simulation.scheduler_lost": "lost the Dask scheduler at {address} ({cause})",
    "simulation.cluster_failed": (
        "the cluster failed with {error}: {detail}; the scheduler and every worker need {wanted}"
    ),
    "simulation.cluster_has_no_workers": (
        "the scheduler at {address} has had no workers for {seconds} s; start some with "
        "`dask worker`"
    ),
}
