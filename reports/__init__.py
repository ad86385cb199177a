"""The example reports, which are installed as `calcs.examples`."""
