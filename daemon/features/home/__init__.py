"""The home page and the inbox, which collect what awaits a person from all features."""
