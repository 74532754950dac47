"""Words, cells, disharmony, spellings and lexicons."""
