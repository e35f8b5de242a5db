"""Private: stages, the trains that they make, and the searches that find trains. Any calculator may use them."""
