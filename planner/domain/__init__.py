"""The operation's data and rules, free of solvers, files and pages."""
