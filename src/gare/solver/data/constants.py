"""Numbers with a fixed meaning. A compiled module that uses one declares it in its `.pxd`, to hold it in C."""

# Sides are signs, so that "nearer side A" is "less than". 0 is no side: a train that starts or ends where it stands.
SIDES = {"A": -1, "B": 1}

# Kinds of maintenance are bits, so that a set of them is their sum.
SERVICE_D = 1
SERVICE_T = 2
SERVICES = {"D": SERVICE_D, "T": SERVICE_T}

FAR = 1 << 30  # later than any instant, and safe to add one instant to
FOREVER = 1 << 28  # longer than any horizon, and safe to add to a few others
IMPOSSIBLE = 1e30  # as a cost

# A load is what trains take of a stop: their length and their number in one integer, so that loads simply add.
TRAIN = 1
METRE = 1 << 20
TRAIN_COUNT = METRE - 1  # the bits of a load that hold the number

MASK_BITS = 62  # members of a group, or links of a connector, that one mask holds
MOST_STEPS = 100  # track groups in one corridor
MOST_CONNECTORS = MOST_STEPS + 1
BITS = [1 << i for i in range(MASK_BITS)]  # a table, because `1 << i` is 32 bits wide in C

NO_MOVE = -1  # in a record, in place of a corridor
