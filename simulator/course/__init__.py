"""The Java course's formats: layouts, the event log, and what must match the JVM bit for bit."""
