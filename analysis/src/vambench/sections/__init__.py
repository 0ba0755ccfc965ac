"""Each module makes one section of the report: its words, its tables and its charts."""
