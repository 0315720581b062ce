@cython.final
cdef class SolverParameters:
    cdef readonly bint strict, blank_gates_reverse, is_operating, by_service
    cdef readonly int days, horizon_end, junction_time, disjunction_time, reversal_time, min_assembly_time
    cdef readonly int min_stay, max_maintenances, max_hold
