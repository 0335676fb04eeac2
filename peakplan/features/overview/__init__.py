"""One substation's answer on one screen."""
