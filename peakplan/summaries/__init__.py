"""What a page and the report both show of a result, so that the two agree."""
