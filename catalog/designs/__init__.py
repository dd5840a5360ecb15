"""The design types, the verifier and the block-file formats."""
