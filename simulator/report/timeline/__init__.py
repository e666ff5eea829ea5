"""One run, event by event: as a picture, or as a page that plays it."""
