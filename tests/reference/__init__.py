"""Independent implementations that the tests compare Waitline with. They share no code with it."""
