"""Leave rounds: bidding, allocation, review and publication."""
