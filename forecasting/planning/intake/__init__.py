"""How a file of peaks begins a study, or joins one."""
