// The sockets between a process and its children.
#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace belvedere::core {

// Owns one end of a stream socket.
class Socket {
 public:
  explicit Socket(int descriptor = -1) : descriptor_(descriptor) {}
  Socket(Socket&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  Socket& operator=(Socket other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~Socket();

  // Two ends that are connected. Throws std::bad_alloc if the system has none to spare.
  static std::pair<Socket, Socket> Pair();

  int descriptor() const { return descriptor_; }
  // Gives up the descriptor, and leaves it open.
  int Release() { return std::exchange(descriptor_, -1); }

 private:
  int descriptor_;
};

// Buffered bytes in both directions. Throws std::runtime_error if the other process has gone.
class Channel {
 public:
  // Returns once the socket has one of these events of poll(2), or has been closed. It may throw.
  using Await = std::function<void(short events)>;

  Channel(int descriptor, Await await) : descriptor_(descriptor), await_(std::move(await)) {}

  void Write(const void* data, std::size_t size);
  void Flush();
  // Sends what has been written first.
  void Read(void* data, std::size_t size);

  // Both processes run the same program, so a plain value crosses as its bytes.
  template <typename T>
  void Put(const T& value) {
    Write(reinterpret_cast<const char*>(&value), sizeof(value));
  }
  template <typename T>
  T Get() {
    T value{};
    Read(reinterpret_cast<char*>(&value), sizeof(value));
    return value;
  }

 private:
  static constexpr std::size_t kBufferBytes = std::size_t{1} << 16;

  // The bytes that a call of send or recv has moved, from its result.
  std::size_t Moved(std::ptrdiff_t result) const;

  int descriptor_;
  Await await_;
  std::vector<char> unsent_;
  std::vector<char> received_;
  std::size_t consumed_ = 0;  // Of received_.
};

}  // namespace belvedere::core
