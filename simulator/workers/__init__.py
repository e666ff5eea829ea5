"""Where replications run: in threads, in processes, or on a Dask cluster.

A study asks the ``runner`` for replications. It picks one of the engines that ``choices`` names,
splits the work into batches, and gives them to a pool of workers. ``pools`` has the pools on this
machine, and ``cluster`` the remote one. ``ahead`` compiles the kernels in the background for the
app. A result never depends on where it was simulated.
"""
