"""What the documents of `select`, `size` and `explain` say."""
