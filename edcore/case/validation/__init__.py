"""The rules that a case must satisfy, and the messages for those that it violates."""
