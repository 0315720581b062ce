cimport cython

from gare.solver.occupancy.route cimport Route, Run, Stay
from gare.solver.occupancy.schedule cimport Schedule
from gare.solver.occupancy.tracks cimport Track
from gare.solver.traffic cimport Unit

@cython.locals(route=Route, stay=Stay)
cpdef list encode(list routes)
@cython.locals(stay=Stay)
cdef tuple _encode_run(Run run)
@cython.locals(unit=Unit)
cpdef int replace(Schedule schedule, list old, list records)
@cython.locals(unit=Unit, track=Track, runs=list, row=tuple)
cdef Route _decode(Schedule schedule, tuple record)
cdef void _connect(Schedule schedule, tuple row, Stay before, Stay after)
@cython.locals(other=Stay, twin=Run)
cdef Run _booked_twin(Schedule schedule, Run run, list convoy, Stay stay, int time)
