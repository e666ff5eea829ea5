"""The first stage of reading a log: from the bytes of a file to sheets, which are rows of cells."""
