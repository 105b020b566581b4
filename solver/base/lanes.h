#pragma once

namespace eddy2d {

/// Those of AVX2. The compiler would keep any more in memory on such a processor.
inline constexpr int lane_count = 4;
/// Numbers that the compiler works on together.
using Lanes = double __attribute__((vector_size(lane_count * sizeof(double))));

}  // namespace eddy2d

/// Compiles a function with such registers and without, and lets the loader pick what the processor has.
#ifdef __x86_64__
#define EDDY2D_WITH_LANES [[gnu::target_clones("fma", "default")]]
#else
#define EDDY2D_WITH_LANES
#endif
