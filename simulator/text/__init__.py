"""What every reader and writer shares: decoding, rows, fields, files and the console."""
