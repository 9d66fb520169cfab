"""The thesis's linear, mixed-integer and cone programs, in cvxpy. They are the reference."""
