from libc.stdint cimport uint64_t

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static __inline int fgraph_trailing_zeros(unsigned __int64 word) {
        unsigned long count;
        _BitScanForward64(&count, word);
        return (int) count;
    }
    #else
    #define fgraph_trailing_zeros __builtin_ctzll
    #endif
    """
    int fgraph_trailing_zeros(uint64_t word) noexcept

cdef inline uint64_t only(long member) noexcept:
    return (<uint64_t> 1) << member

cdef inline uint64_t below(long bound) noexcept:
    return only(bound) - 1

cdef inline long least(uint64_t members) noexcept:
    return fgraph_trailing_zeros(members)
