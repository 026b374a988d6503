"""Commands, which users send, and results, which they receive: one module for each feature.

An integer field of a command is a row id unless a docstring says otherwise. Duties and scanners are
given by `base.hash_name`, and a duty on a day by `base.encode_duty_day`. Results hold facts without
layout. Posted buttons and the outbox store the names of these types and their fields, so those
never change.
"""
