#pragma once

#include <sys/mman.h>

#include <atomic>
#include <memory>
#include <new>

namespace eddy2d {

/// A value, at first zero, that this process shares with those that it forks later.
template <class Plain>
std::shared_ptr<std::atomic<Plain>> make_shared_atomic() {
  using Atomic = std::atomic<Plain>;
  void* memory = mmap(nullptr, sizeof(Atomic), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return {new (memory) Atomic(Plain()), [](Atomic* value) { munmap(value, sizeof(Atomic)); }};
}

}  // namespace eddy2d
