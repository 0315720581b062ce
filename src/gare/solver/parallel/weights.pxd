@cython.final
cdef class SamplingWeights:
    cdef Draft draft
    cdef Schedule schedule
    cdef readonly list calls
    cdef SweepSettings settings
    cdef double lost_weight
    @cython.locals(call=Call, at=int, share=double, reached=double)
    cpdef list draw(self)
    @cython.locals(count=int, at=int, other=int, weight=double, total=double, each=double)
    cdef list _shares(self)
    @cython.locals(itinerary=Itinerary, objective=Objective, small=double, paid=double)
    cpdef double of(self, Call call)
