"""What changed since the last approved plan, or since any other."""
