// Aligned memory that is recycled within a thread, so that a product does not call the allocator.
#pragma once

#include <cstddef>
#include <utility>

namespace belvedere::core {

class Buffer {
 public:
  Buffer() = default;
  // Uninitialized, and aligned to a cache line. Checks Limits::max_memory.
  explicit Buffer(std::size_t bytes);
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Buffer() {
    if (data_ != nullptr) Release();
  }

  std::size_t bytes() const { return bytes_; }

  template <typename T>
  T* as() const {
    return static_cast<T*>(data_);
  }

 private:
  void Release() noexcept;

  void* data_ = nullptr;
  std::size_t bytes_ = 0;
};

}  // namespace belvedere::core
