"""`waitline app`: the planner's commands as pages in a browser. Each step has a file."""
