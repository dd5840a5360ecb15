"""The literature that constructions cite, by key."""

REFERENCES: dict[str, str] = {
    "huber": "M. Huber, Efficient two-stage group testing algorithms for genetic screening, Algorithmica 67 (2013)",
    "tonchev-2008": "V. D. Tonchev, Steiner systems for two-stage disjunctive testing, J. Comb. Optim. 15 (2008)",
    "handbook": "C. J. Colbourn and J. H. Dinitz (eds.), Handbook of Combinatorial Designs, 2nd edition (2007)",
    "bjl": "T. Beth, D. Jungnickel and H. Lenz, Design Theory, 2nd edition (1999)",
    "baker": "Baker (1976), on 2-resolvable Steiner quadruple systems, as cited by Huber",
    "bose": "R. C. Bose, On the construction of balanced incomplete block designs, Ann. Eugenics 9 (1939)",
    "buratti-radical": "M. Buratti, On simple radical difference families, J. Combin. Des. 3 (1995)",
    "buratti-resolvable": "M. Buratti (1997), on CRCBIBD(5p,5,1) for primes below 1,000, as cited by Huber",
    "coven-meyerowitz": (
        "E. M. Coven and A. Meyerowitz, Tiling the integers with translates of one finite set, J. Algebra 212 (1999)"
    ),
    "genma": "Genma, Mishima and Jimbo (1997), on cyclically resolvable cyclic designs, as cited by Huber",
    "lam-miao": "C. Lam and Y. Miao, On cyclically resolvable cyclic Steiner 2-designs, J. Combin. Theory A 85 (1999)",
    "teirlinck": "Teirlinck (1994), on 2-resolvable Steiner quadruple systems, as cited by Huber",
    "tonchev-1996": "V. D. Tonchev (1996), on the designs S(4,{5,6},4^e+1), as cited by Huber",
}
