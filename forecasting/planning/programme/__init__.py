"""The fleet's programme: what to build in which year, within a budget, and the risk left."""
