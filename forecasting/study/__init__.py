"""What a study stores: the data, every assumption, and the file that holds them."""
