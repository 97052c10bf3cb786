"""Arithmetic recorded as a program."""
