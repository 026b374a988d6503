from radshift.bot.backoff import ExponentialBackoff


def test_delay_doubles_up_to_the_maximum_until_reset():
    backoff = ExponentialBackoff(initial_seconds=1, max_seconds=5)
    assert [backoff.take_delay() for _ in range(5)] == [1, 2, 4, 5, 5]
    backoff.reset()
    assert backoff.take_delay() == 1


def test_retry_after_extends_only_one_delay():
    backoff = ExponentialBackoff(initial_seconds=1, max_seconds=5)
    assert [backoff.take_delay(min_seconds=30), backoff.take_delay()] == [30, 2]
