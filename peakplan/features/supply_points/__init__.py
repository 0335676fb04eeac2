"""The hierarchy of a network: its file, and the check of a supply point against its substations."""
