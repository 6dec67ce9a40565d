"""Where a ship was: its phases, rules and port calls by place, and where its loads fell.

All of it works on one block of legs at a time. A *position* in a block is the number of a leg plus
the share of its time that has passed: 2.25 is a quarter of the way through the third leg.
"""
