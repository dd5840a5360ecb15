"""Two-stage group testing: bounds, the decoder, costs, the planner and a laboratory's files.

A design can be read in two ways. In `bounds`, points are samples and a block is the set still in
doubt after stage 1. Everywhere else, blocks are samples and points are pools. The optimality that
holds in the first reading says nothing about a plan made in the second.
"""
