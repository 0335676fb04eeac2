"""Every substation, and the action that it calls for."""
