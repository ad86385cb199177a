"""What every kind of wall shares: its overall stability, and bearing on the layers below it."""
