"""The proof that comes closest to a form, and the clauses to blame."""
