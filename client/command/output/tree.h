// Draws how a tower split.
#pragma once

#include <cstddef>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include "belvedere/v1/program.pb.h"

namespace belvedere::command {

class SplitTree {
 public:
  // The cases are numbered from 1.
  void Add(const v1::Case& found);
  void Draw(std::ostream& out) const;

 private:
  struct Node {
    std::string label;
    std::vector<std::size_t> children = {};
  };

  std::vector<Node> nodes_ = {{"all solutions"}};
  std::map<std::pair<std::size_t, std::string>, std::size_t> children_;
  std::size_t cases_ = 0;
};

}  // namespace belvedere::command
