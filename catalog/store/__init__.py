"""The SQLite catalog: its schema, its filling and its queries."""
