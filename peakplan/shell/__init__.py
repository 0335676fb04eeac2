"""What every page is built from: the frame, menu, session, binding, grids, saving and sign-in."""
