"""valvewise measured beside the fluids library, in one run. Run it with `make bench`."""
