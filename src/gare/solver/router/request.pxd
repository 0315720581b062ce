cimport cython

from gare.solver.occupancy.route cimport Route
from gare.solver.traffic cimport Departure, Unit

@cython.final
cdef class Request:
    cdef public Unit unit
    cdef public Departure departure
    cdef public int services, trials, patience
    cdef public double budget, enough, content, move_price
    cdef public long long arrival_room, departure_room
    cdef public Route arrival_former, departure_former
