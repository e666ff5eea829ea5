"""The event engine. It knows no level and no model by name."""
