"""Results for the pages: cached by content, and slow ones in other processes."""
