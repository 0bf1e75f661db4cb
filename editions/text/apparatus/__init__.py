"""A critical apparatus: what witnesses read where the text has something else."""
