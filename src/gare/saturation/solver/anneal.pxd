cimport cython

from gare.runtime.rng cimport Rng
from gare.saturation.solver.graph cimport ConflictGraph, Selection

@cython.final
cdef class PackingAnnealer:
    cdef ConflictGraph graph
    cdef Rng rng
    cdef Selection selection
    cdef signed char[::1] best_chosen
    cdef readonly long long best_weight
    cdef double[::1] noise
    cdef long long work
    @cython.locals(v=int, gain="long long", hopeless="long long", work="long long", done=int,
                   weight="long long[::1]", blocked="long long[::1]")
    cpdef int sweep(self, int sweeps, double temperature, long long max_work)
    @cython.locals(differs="signed char[::1]", piece="int[::1]", v=int, u=int, root=int, k=int, done=int, size=int,
                   gain="long long")
    cpdef void graft(self)
    cdef void _keep_if_best(self)
