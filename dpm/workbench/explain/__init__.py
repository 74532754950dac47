"""`dpm explain`: why a form wins or fails."""
