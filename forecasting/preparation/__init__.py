"""A monthly series made ready for a comparison method: checked, filled and scaled."""
