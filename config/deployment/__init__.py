"""What an installation needs: the Slack app's manifest and the systemd unit."""
