// A session as a file, format 1. Each line is a JSON object:
//
//   {"belvedereSession":1}
//   a belvedere.v1.Session, whose levels are packed
//   a belvedere.v1.StoredValue for each value, packed in triangular coordinates
//   {"sha256":"..."}, in hexadecimal, of the lines before it, each with a line feed
#pragma once

#include <memory>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "belvedere/v1/session.pb.h"

namespace belvedere::command {

class ArchiveWriter {
 public:
  ArchiveWriter(std::ostream& out, const v1::Session& session);
  ~ArchiveWriter();

  void Add(const v1::StoredValue& value);
  // Without this, the file is refused.
  void Close();

 private:
  void WriteLine(const std::string& line);

  std::ostream& out_;
  std::unique_ptr<class LineDigest> digest_;
};

struct Archive {
  v1::Session session;
  std::vector<v1::StoredValue> values;
};

// Throws a Failure that names the file, unless the text is whole and unchanged.
Archive ReadArchive(std::string_view text, const std::string& name);

}  // namespace belvedere::command
