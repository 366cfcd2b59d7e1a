"""The line around a valve: pipes, fittings, pumps."""
