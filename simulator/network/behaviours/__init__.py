"""What people do when they see the lines. A scenario without any of it runs the plain engine."""
