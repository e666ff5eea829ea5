"""Four classic studies. Each describes a shop to the engine and reads its events."""
