"""From a service as written to a process that can be sized."""
