"""From a spreadsheet to what it records."""
