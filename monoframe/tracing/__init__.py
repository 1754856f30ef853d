"""Turns a run's events into plain data, which every view and the recording share."""
