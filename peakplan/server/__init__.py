"""What the web server does before a request reaches a page."""
