"""What runs in the background: job queues, worker processes, timers and the outbox."""
