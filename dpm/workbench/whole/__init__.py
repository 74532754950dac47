"""The tools of the workbench across a grammar's paradigms and lexical rules."""
