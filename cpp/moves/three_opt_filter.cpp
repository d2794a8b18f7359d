#include "moves/three_opt_filter.hpp"

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>

namespace lrp2e {
namespace {

#define LRP2E_AVX2 __attribute__((target("avx2")))

LRP2E_AVX2 __m256i load(const std::int32_t* cells) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(cells));
}

LRP2E_AVX2 __m256i sum(__m256i a, __m256i b, std::int32_t c) {
    return _mm256_add_epi32(_mm256_add_epi32(a, b), _mm256_set1_epi32(c));
}

// The same five sums as ThreeOpt::try_third_legs, for eight third legs at once.
LRP2E_AVX2 int next_promising_avx2(const TourTable& table, int i, int j, Distance bar) {
    const std::int32_t* before_b = table.cells + static_cast<std::ptrdiff_t>(i) * table.stride;
    const std::int32_t* b_first = before_b + table.stride;
    for (; j < table.last_leg; ++j) {
        const std::int32_t* b_last = table.cells + static_cast<std::ptrdiff_t>(j) * table.stride;
        const std::int32_t* c_first = b_last + table.stride;
        const __m256i limit =
            _mm256_set1_epi32(static_cast<std::int32_t>(bar) + table.legs[i] + table.legs[j]);
        for (int k = j + 1; k <= table.last_leg; k += FILTER_WIDTH) {
            __m256i least = sum(load(before_b + k), load(b_first + k + 1), table.legs[j]);
            least = _mm256_min_epi32(least, sum(load(b_first + k), load(c_first + k + 1), before_b[j]));
            least = _mm256_min_epi32(least, sum(load(b_first + k), load(b_last + k + 1), before_b[j + 1]));
            least = _mm256_min_epi32(least, sum(load(b_last + k), load(b_first + k + 1), before_b[j + 1]));
            least = _mm256_min_epi32(least, sum(load(before_b + k), load(b_last + k + 1), b_first[j + 1]));
            const __m256i below = _mm256_cmpgt_epi32(_mm256_add_epi32(limit, load(table.legs + k)), least);
            if (_mm256_movemask_epi8(below) != 0) return j;
        }
    }
    return j;
}

}  // namespace

int next_promising(const TourTable& table, int i, int j, Distance bar) {
    static const bool has_avx2 = __builtin_cpu_supports("avx2");
    return has_avx2 ? next_promising_avx2(table, i, j, bar) : j;
}

}  // namespace lrp2e
#else
int lrp2e::next_promising(const TourTable& /*table*/, int /*i*/, int j, Distance /*bar*/) { return j; }
#endif
