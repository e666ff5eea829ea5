"""Adding up a replication's visits, once their customers have gone.

Figures are kept for each *cell*, which is a group with results of its own: everyone, a class, a
station, a class at a station, or a team. A cell has a *slot* of sums for each interval, and a last
one for the whole measured time. A *row* of results adds up one or more replications.

``tally`` takes each customer to the cells that count them. A ``cell`` keeps ``sums``, and
histograms of waits whose ``bins`` give percentiles. ``time_averages`` spreads time in line and in
service over the intervals. ``setup`` builds all of these for a run.

Floats are added in order of arrival, however the visits were simulated. That is why the event
engine and the kernel agree to the last bit.
"""
