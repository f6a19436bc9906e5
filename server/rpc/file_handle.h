// An open file or socket, which is closed with its owner.
#pragma once

#include <unistd.h>

#include <utility>

namespace belvedere::server {

class FileHandle {
 public:
  // A negative number, as a failed system call gives, makes an empty one.
  explicit FileHandle(int number = -1) : number_(number) {}
  FileHandle(FileHandle&& other) noexcept : number_(other.Release()) {}
  FileHandle& operator=(FileHandle other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~FileHandle() {
    if (number_ >= 0) close(number_);
  }

  explicit operator bool() const { return number_ >= 0; }
  int number() const { return number_; }
  // The caller becomes the owner.
  int Release() { return std::exchange(number_, -1); }

 private:
  int number_;
};

}  // namespace belvedere::server
