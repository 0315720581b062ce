cimport cython

from gare.runtime.rng cimport Rng
from gare.saturation.solver.graph cimport ConflictGraph, Selection

@cython.final
cdef class Grasp:
    cdef ConflictGraph graph
    cdef Rng rng
    cdef double[::1] evaluation
    cdef int[::1] ranked, candidate, marked_by
    @cython.locals(selection=Selection, front=int, end=int, kept=int, k=int, limit=double)
    cpdef Selection construct(self, double alpha)
    @cython.locals(v=int, improved=bint)
    cpdef void improve(self, Selection selection)
    @cython.locals(count=int, k=int, i=int, j=int, a=int, b=int)
    cdef bint _exchange(self, Selection selection, int v) noexcept
