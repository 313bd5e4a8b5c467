"""What `build.py` does. Standard library only, as it runs before anything is installed."""
