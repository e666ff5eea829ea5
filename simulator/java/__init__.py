"""What must match the JVM bit for bit."""
