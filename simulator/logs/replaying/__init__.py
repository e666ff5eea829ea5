"""A log's own customers, at another desk."""
