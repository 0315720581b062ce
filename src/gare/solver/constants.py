"""Numbers with a fixed meaning. A compiled module that uses one declares it in its `.pxd`, to hold it in C."""

# Sides are signs, so that "nearer side A" is "less than". 0 is no side: a train that starts or ends where it stands.
SIDES = {"A": -1, "B": 1}

# Kinds of maintenance are bits, so that a set of them is their sum.
SERVICE_D = 1
SERVICE_T = 2
SERVICES = {"D": SERVICE_D, "T": SERVICE_T}

FAR = 1 << 30  # later than any instant, and safe to add one instant to
MASK_BITS = 62  # members of a group, or links of a connector, that one mask holds
BITS = [1 << i for i in range(MASK_BITS)]  # a table, because `1 << i` is 32 bits wide in C
