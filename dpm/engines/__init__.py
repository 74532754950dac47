"""Three engines behind one interface, and the grammar object that answers through them."""
