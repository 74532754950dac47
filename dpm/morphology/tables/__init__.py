"""Reading the tables that people keep lexicons and tests in."""
