"""The page that runs dpm in a browser: its build, and its Python side."""
