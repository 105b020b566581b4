#pragma once

#include <sys/mman.h>

#include <atomic>
#include <memory>
#include <new>

namespace eddy2d {

/// A flag that this process shares with those that it forks later.
inline std::shared_ptr<std::atomic<bool>> make_shared_flag() {
  using Flag = std::atomic<bool>;
  void* memory = mmap(nullptr, sizeof(Flag), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {new (memory) Flag(false), [](Flag* flag) { munmap(flag, sizeof(Flag)); }};
}

}  // namespace eddy2d
