"""How the library's tables are headed, formatted and saved."""
