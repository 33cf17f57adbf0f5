"""A user's own case table or line list, read by what its columns mean.

`layouts` runs the steps: `survey` gives columns their roles, `locating` and `periods` say where
and when each row is, `measures` what it counts, `strata` adds rows up, and `second_look` checks.
"""
