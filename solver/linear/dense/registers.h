#pragma once

#include <immintrin.h>

#include <algorithm>

namespace eddy2d {

// What the kernels of tiled_product.cpp need of an instruction set. Complex numbers lie side by side in a
// register.
// NOLINTBEGIN(portability-simd-intrinsics): masks have no portable form

#define EDDY2D_AVX512 [[gnu::target("avx512f")]] static

struct Avx512 {
  using Register = __m512d;
  using Mask = __mmask8;
  static constexpr int length = 8;
  /// In registers, of a tile that is six wide.
  static constexpr int tile_height = 4;

  /// Of so many lanes, which may be more than there are, or fewer than none.
  static Mask first_lanes(int count) { return static_cast<Mask>((1U << std::clamp(count, 0, length)) - 1); }
  EDDY2D_AVX512 Register broadcast(double value) { return _mm512_set1_pd(value); }
  EDDY2D_AVX512 Register load(const double* from) { return _mm512_loadu_pd(from); }
  EDDY2D_AVX512 Register load(const double* from, Mask lanes) { return _mm512_maskz_loadu_pd(lanes, from); }
  EDDY2D_AVX512 void store(Register values, double* to) { _mm512_storeu_pd(to, values); }
  EDDY2D_AVX512 void store(Register values, double* to, Mask lanes) {
    _mm512_mask_storeu_pd(to, lanes, values);
  }
  EDDY2D_AVX512 Register multiply_add(Register a, Register b, Register c) { return _mm512_fmadd_pd(a, b, c); }
  EDDY2D_AVX512 Register conjugate(Register z) { return z * Register{1, -1, 1, -1, 1, -1, 1, -1}; }
  EDDY2D_AVX512 Register swap_parts(Register z) {
    return __builtin_shufflevector(z, z, 1, 0, 3, 2, 5, 4, 7, 6);
  }
  /// first + j second
  EDDY2D_AVX512 Register join(Register first, Register second) {
    return _mm512_fmaddsub_pd(broadcast(1), first, swap_parts(second));
  }
  EDDY2D_AVX512 Register real_parts(Register low, Register high) {
    return __builtin_shufflevector(low, high, 0, 2, 4, 6, 8, 10, 12, 14);
  }
  EDDY2D_AVX512 Register imaginary_parts(Register low, Register high) {
    return __builtin_shufflevector(low, high, 1, 3, 5, 7, 9, 11, 13, 15);
  }
  /// Lane i gets the sum over register i.
  EDDY2D_AVX512 Register sum_each(const Register* all) {
    return sum_quarters(sum_quarters(sum_pairs(all[0], all[1]), sum_pairs(all[2], all[3])),
                        sum_quarters(sum_pairs(all[4], all[5]), sum_pairs(all[6], all[7])));
  }

 private:
  EDDY2D_AVX512 Register sum_pairs(Register a, Register b) {
    return __builtin_shufflevector(a, b, 0, 8, 2, 10, 4, 12, 6, 14) +
           __builtin_shufflevector(a, b, 1, 9, 3, 11, 5, 13, 7, 15);
  }
  EDDY2D_AVX512 Register sum_quarters(Register a, Register b) {
    return __builtin_shufflevector(a, b, 0, 1, 4, 5, 8, 9, 12, 13) +
           __builtin_shufflevector(a, b, 2, 3, 6, 7, 10, 11, 14, 15);
  }
};

#define EDDY2D_AVX2 [[gnu::target("avx2,fma")]] static

struct Avx2 {
  using Register = __m256d;
  /// Only a count, since AMD's processors are slow to store through a mask.
  using Mask = int;
  static constexpr int length = 4;
  static constexpr int tile_height = 2;

  static Mask first_lanes(int count) { return std::clamp(count, 0, length); }
  EDDY2D_AVX2 Register broadcast(double value) { return _mm256_set1_pd(value); }
  EDDY2D_AVX2 Register load(const double* from) { return _mm256_loadu_pd(from); }
  EDDY2D_AVX2 Register load(const double* from, Mask lanes) {
    return _mm256_maskload_pd(from, __m256i{0, 1, 2, 3} - lanes);
  }
  EDDY2D_AVX2 void store(Register values, double* to) { _mm256_storeu_pd(to, values); }
  EDDY2D_AVX2 void store(Register values, double* to, Mask lanes) {
    if (lanes == length) return store(values, to);
    if (lanes >= 2) _mm_storeu_pd(to, _mm256_castpd256_pd128(values));
    if (lanes % 2 == 1) to[lanes - 1] = lanes == 1 ? values[0] : values[2];
  }
  EDDY2D_AVX2 Register multiply_add(Register a, Register b, Register c) { return _mm256_fmadd_pd(a, b, c); }
  EDDY2D_AVX2 Register conjugate(Register z) { return z * Register{1, -1, 1, -1}; }
  EDDY2D_AVX2 Register swap_parts(Register z) { return __builtin_shufflevector(z, z, 1, 0, 3, 2); }
  EDDY2D_AVX2 Register join(Register first, Register second) {
    return _mm256_addsub_pd(first, swap_parts(second));
  }
  EDDY2D_AVX2 Register real_parts(Register low, Register high) {
    return __builtin_shufflevector(low, high, 0, 2, 4, 6);
  }
  EDDY2D_AVX2 Register imaginary_parts(Register low, Register high) {
    return __builtin_shufflevector(low, high, 1, 3, 5, 7);
  }
  EDDY2D_AVX2 Register sum_each(const Register* all) {
    const Register first = _mm256_hadd_pd(all[0], all[1]);
    const Register second = _mm256_hadd_pd(all[2], all[3]);
    return __builtin_shufflevector(first, second, 0, 1, 4, 5) +
           __builtin_shufflevector(first, second, 2, 3, 6, 7);
  }
};

// NOLINTEND(portability-simd-intrinsics)

}  // namespace eddy2d
