"""The literature that constructions cite, by key."""

REFERENCES: dict[str, str] = {
    "huber": "M. Huber, Efficient two-stage group testing algorithms for genetic screening, Algorithmica 67 (2013)",
    "tonchev-2008": "V. D. Tonchev, Steiner systems for two-stage disjunctive testing, J. Comb. Optim. 15 (2008)",
    "handbook": "C. J. Colbourn and J. H. Dinitz (eds.), Handbook of Combinatorial Designs, 2nd edition (2007)",
    "bjl": "T. Beth, D. Jungnickel and H. Lenz, Design Theory, 2nd edition (1999)",
}
