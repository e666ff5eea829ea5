"""Reading the cells of one column as times, lengths, numbers or dates."""
