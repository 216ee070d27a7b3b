"""What all visitors share: the pool of workers, the operator's caps and the check of the Host header."""
