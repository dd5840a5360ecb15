"""Block files: streaming writers, readers, and the decoding of text as people save it."""
