#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>

#include "core/platform.hpp"

namespace marzipan::solve {

// Uninitialised memory, aligned for any SIMD register. Large buffers ask for huge pages, which
// spares the factorisation most of its page faults and TLB misses.
template <class T>
class Buffer {
 public:
  explicit Buffer(std::size_t size) {
    constexpr std::size_t kHugePage = 2 << 20;
    const std::size_t alignment = size * sizeof(T) >= kHugePage ? kHugePage : 64;
    const std::size_t bytes = (size * sizeof(T) / alignment + 1) * alignment;
    data_.reset(static_cast<T*>(std::aligned_alloc(alignment, bytes)));
    if (!data_) throw std::bad_alloc();
    if (alignment == kHugePage) platform::ask_for_huge_pages(data_.get(), bytes);
  }

  T* data() const { return data_.get(); }

 private:
  struct Free {
    void operator()(T* data) const { std::free(data); }
  };
  std::unique_ptr<T, Free> data_;
};

}  // namespace marzipan::solve
