#include "server/store/reserve.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace belvedere::server::sql {
namespace {

// Room is taken and given back in multiples of this.
constexpr std::uint64_t kStepBytes = 1 << 15;

}  // namespace

bool MeansNoRoom(int error) { return error == ENOSPC || error == EDQUOT || error == EFBIG; }

// Any other failure is left for the database to meet and to report.
bool Reserve::Fill(std::uint64_t bytes) {
  if (held_ + kStepBytes > bytes) return true;
  const int descriptor = open(file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (descriptor < 0) return !MeansNoRoom(errno);
  int error = 0;
  while (error == 0 && held_ + kStepBytes <= bytes) {
    error = posix_fallocate(descriptor, static_cast<off_t>(held_), kStepBytes);
    if (error == 0) held_ += kStepBytes;
  }
  close(descriptor);
  return !MeansNoRoom(error);
}

bool Reserve::Release() {
  std::error_code error;
  const std::uint64_t size = std::filesystem::file_size(file_, error);
  if (error || size == 0) return false;
  held_ = 0;
  std::filesystem::resize_file(file_, size / 2 / kStepBytes * kStepBytes, error);
  return !error;
}

}  // namespace belvedere::server::sql
