"""From the bytes of a CSV file or a workbook to a table that has a column for each role."""
