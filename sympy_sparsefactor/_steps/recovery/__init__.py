"""From polynomials modulo one prime to those over the integers, by further primes or by p-adic lifting."""
