"""Runs Scrim and its clients for the tests."""
