"""The command line: read input, call the engine, render. Commands import what they need when they run."""

from valvewise.cli.app import main

__all__ = ["main"]
