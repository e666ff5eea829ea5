"""The form that describes a desk. ``fields`` reads one field, and ``filling`` applies them all."""
