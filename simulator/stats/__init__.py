"""Statistics: from the sums that replications measured to estimates with confidence intervals.

- ``metrics`` defines each metric as a ratio of two sums.
- ``confidence`` gives such a ratio its interval, and ``percentiles`` does so for a percentile.
- ``daily`` describes how a metric varies from one replication to the next.
- ``estimates`` puts those together, as the plain values that a result holds.
- ``paired`` estimates the difference between two samples that met the same customers.
- ``truncation`` finds how much of the start of a series to drop as a warm-up.

Two terms recur. A *row* of a sample holds the sums of one replication or of several, and rows are
independent. A *slot* is a span of time: there is one for each interval, and then a last one for the
whole measured time.
"""
