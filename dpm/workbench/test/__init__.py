"""`dpm test`: expected forms, checked in both directions."""
