"""`dpm export`: transducers for foma and HFST."""
