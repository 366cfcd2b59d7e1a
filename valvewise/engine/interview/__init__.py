"""The guided interview: plain answers in; the next question, the conclusions so far and at last a service out."""
