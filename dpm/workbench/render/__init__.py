"""Tables, pages and quotations in each output format."""
