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
  // Adds a leaf at the end of the case's path. The cases are numbered from 1, as they are added.
  void Add(const v1::Case& found);
  void Draw(std::ostream& out) const;

 private:
  struct Node {
    std::string label;
    std::vector<std::size_t> children = {};  // Indices into nodes_.
  };

  std::vector<Node> nodes_ = {{"all solutions"}};  // The root is first.
  // From a node and a factor, to the child that this factor leads to.
  std::map<std::pair<std::size_t, std::string>, std::size_t> children_;
  std::size_t cases_ = 0;  // Added so far.
};

}  // namespace belvedere::command
