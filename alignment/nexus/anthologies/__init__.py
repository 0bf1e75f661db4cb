"""Virtual texts that users string together from passages of other works."""
