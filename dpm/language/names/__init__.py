"""Plain words for a grammar's cells, clitics and rules, from the tables that `names` gives."""
