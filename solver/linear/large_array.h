#pragma once

#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <memory>

namespace eddy2d {

/// Millions of small pieces leave a heap that the few large ones which follow cannot use.
inline void return_freed_memory() { malloc_trim(0); }

/// Numbers that are not set to zero, on huge pages if there are many: touching small pages for the first
/// time can take as long as the arithmetic on them.
template <class Scalar>
class LargeArray {
 public:
  LargeArray() = default;
  explicit LargeArray(std::size_t count) {
    constexpr std::size_t huge_page = 2 << 20;
    const std::size_t alignment = count * sizeof(Scalar) >= huge_page ? huge_page : 64;
    const std::size_t bytes = (count * sizeof(Scalar) / alignment + 1) * alignment;
    data_.reset(static_cast<Scalar*>(std::aligned_alloc(alignment, bytes)));
    if (!data_) throw std::bad_alloc();
    if (alignment == huge_page) madvise(data_.get(), bytes, MADV_HUGEPAGE);
  }

  [[nodiscard]] Scalar* data() const { return data_.get(); }

 private:
  struct Free {
    void operator()(Scalar* data) const { std::free(data); }
  };
  std::unique_ptr<Scalar, Free> data_;
};

}  // namespace eddy2d
