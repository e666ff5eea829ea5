"""Tables, pictures and pages. They are handed results, and simulate nothing."""
