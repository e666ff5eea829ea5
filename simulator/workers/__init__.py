"""Where replications run: threads, processes or a Dask cluster."""
