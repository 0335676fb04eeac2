"""The parts that pages are built from: the frame, the session, outputs and controls."""
