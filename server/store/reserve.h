// Room on a disk, held by a file with no content. Deleting from a database takes room before it
// frees any, so some is set aside while there is still room to be had.
#pragma once

#include <cstdint>
#include <filesystem>
#include <utility>

namespace belvedere::server::sql {

// Whether a value of errno says that a file cannot grow.
bool MeansNoRoom(int error);

// The file stays when this object ends.
class Reserve {
 public:
  explicit Reserve(std::filesystem::path file) : file_(std::move(file)) {}

  // Takes room until it holds about `bytes`. False if the disk fills first; it keeps what it got.
  bool Fill(std::uint64_t bytes);
  // Gives half of its room back to the disk, since another program may take what is given back.
  // False if it had none.
  bool Release();

 private:
  const std::filesystem::path file_;
  std::uint64_t held_ = 0;  // The file is at least this long.
};

}  // namespace belvedere::server::sql
