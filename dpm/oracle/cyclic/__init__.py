"""The oracle for roots of any length: the interpreter, tabled into an automaton with cycles."""
