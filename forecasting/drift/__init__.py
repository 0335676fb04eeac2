"""The seasonal GEV around a drifting level. docs/drift-model.md has the equations."""
