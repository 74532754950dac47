"""Running text with its analyses, and the formats that it is written in."""
