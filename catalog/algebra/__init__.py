"""Primes, finite fields and the groups that designs are developed over."""
