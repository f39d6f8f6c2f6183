"""What two or more models need: input checks, results, queues and loss functions."""
