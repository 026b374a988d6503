"""The peer for the daemon's timings: Bolt as it comes, which stores nothing and solves nothing."""

import sys

from slack_bolt import App
from slack_bolt.adapter.socket_mode import SocketModeHandler
from slack_sdk import WebClient

if __name__ == "__main__":
    api_url, bot_token, app_token = sys.argv[1:]
    app = App(client=WebClient(bot_token, base_url=api_url))

    @app.command("/sick")
    def sick(ack, say):
        ack("Heard.")
        say("Posted.")

    SocketModeHandler(app, app_token).start()
