"""What the documents of `review` say."""
