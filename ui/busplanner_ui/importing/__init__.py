"""Taking files in: the commands, and the dialog in which a list is previewed."""
