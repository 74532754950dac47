"""Running text: its tokens, their analyses, and sentences."""
