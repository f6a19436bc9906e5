// The commands that read a table of points.
#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "client/cli/failure.h"
#include "client/cli/text_file.h"
#include "client/command/commands/commands.h"
#include "client/command/context/context.h"
#include "client/command/csv/table.h"
#include "proto/text.h"

namespace belvedere::command {
namespace {

// Long texts are sent in pieces of about this size, so that each fits in a message of a stream.
constexpr std::size_t kPieceBytes = 1 << 18;
// What protobuf adds to a short string: its tag and its length.
constexpr std::size_t kFramingBytes = 2;

// Reads the points of --field and --points into the field `path` of a request, in runs of whole
// rows, and remembers the line of the file that each came from.
class PointsFile {
 public:
  PointsFile(Context& context, std::string path,
             const std::function<bool(const std::string&)>& wanted, v1::PointSet& points)
      : path_(std::move(path)) {
    const Arguments& arguments = context.arguments();
    if (!arguments.field || !arguments.points_file)
      cli::WrongUsage("points are needed: give --field F and --points FILE");
    file_ = cli::FileName(*arguments.points_file);
    Table table = ReadTable(context.ReadFile(*arguments.points_file, path_), file_, wanted);
    context.NameSource(path_ + ".field", "--field");
    context.NameSource(path_ + ".variables", file_ + ':' + std::to_string(table.header_line));
    points.set_field(wire::ToUtf8(*arguments.field));
    points.mutable_variables()->Assign(table.names.begin(), table.names.end());
    width_ = table.names.size();
    for (std::size_t i = 0, bytes = kPieceBytes; i < table.numbers.size(); ++i) {
      if (i % width_ == 0 && bytes >= kPieceBytes) {
        bytes = 0;
        run_starts_.push_back(i);
        points.add_coordinates();
      }
      bytes += table.numbers[i].size() + kFramingBytes;
      points.mutable_coordinates()->rbegin()->add_text(std::move(table.numbers[i]));
    }
    lines_ = std::move(table.lines);
  }

  // Makes the call. If the service refuses a number, the failure names its row.
  void Send(const std::function<void()>& call) const {
    try {
      call();
    } catch (const client::CallError& failure) {
      for (std::size_t run = 0; run < run_starts_.size() && failure.error().has_position(); ++run) {
        if (failure.error().field() != path_ + ".coordinates[" + std::to_string(run) + ']')
          continue;
        // The `line` of such an error counts the numbers of its run, from 1.
        const std::size_t row = (run_starts_[run] + failure.error().position().line() - 1) / width_;
        cli::Refuse(file_ + ':' + std::to_string(lines_.at(row)), failure.what());
      }
      throw;
    }
  }

 private:
  std::string path_;
  std::string file_;
  std::size_t width_ = 0;                // The numbers in a row.
  std::vector<std::size_t> run_starts_;  // The index of each run's first number, among all.
  std::vector<std::size_t> lines_;       // The line of each row in the file.
};

// The names in an expression, outside its comments, in lower case.
std::set<std::string> NamesIn(const std::string& expression) {
  std::set<std::string> names;
  for (auto at = expression.begin(); at != expression.end();) {
    const auto in_name = [](char c) { return absl::ascii_isalnum(c) || c == '_'; };
    const auto start = std::find_if(at, expression.end(), [&](char c) {
      return c == '#' || (in_name(c) && !absl::ascii_isdigit(c));
    });
    const bool comment = start != expression.end() && *start == '#';
    at = comment ? std::find(start, expression.end(), '\n')
                 : std::find_if_not(start, expression.end(), in_name);
    if (!comment) names.insert(absl::AsciiStrToLower(std::string(start, at)));
  }
  return names;
}

// In pieces, none of which ends within a character.
void SetText(v1::MultivariatePolynomial& polynomial, const std::string& text) {
  std::size_t at = 0;
  do {
    std::size_t end = std::min(at + kPieceBytes, text.size());
    while (end < text.size() && wire::IsContinuation(text[end])) ++end;
    polynomial.add_text(text.substr(at, end - at));
    at = end;
  } while (at < text.size());
}

}  // namespace

v1::Session CreatePointSession(Context& context, v1::CreateSessionRequest request) {
  v1::PointSet& points = *request.mutable_session()->mutable_point_set();
  const PointsFile file(
      context, "session.point_set", [](const std::string&) { return false; }, points);
  points.set_method(context.arguments().method);
  points.set_prepared_degree(static_cast<std::uint32_t>(context.arguments().degree));
  v1::Session session;
  file.Send([&] { session = context.Service().CreateSession(request).session(); });
  return session;
}

void Multipoint(Context& context) {
  const Arguments& arguments = context.arguments();
  if (!arguments.polynomial_file) cli::WrongUsage("a polynomial is needed: give --poly FILE");
  v1::EvaluateAtPointsRequest request;
  const std::string text = context.ReadFile(*arguments.polynomial_file, "polynomial");
  SetText(*request.mutable_polynomial(), text);
  request.set_method(arguments.method);
  *request.mutable_format() = context.Format();

  std::vector<std::string> values;
  const auto evaluate = [&] {
    context.Service().EvaluateAtPoints(request, [&](const v1::EvaluateAtPointsResponse& run) {
      values.insert(values.end(), run.values().text().begin(), run.values().text().end());
    });
  };
  if (arguments.session_id) {
    request.set_session(context.OpenSession());
    evaluate();
  } else {
    // Other columns may hold labels or results.
    const std::set<std::string> names = NamesIn(text);
    const auto used = [&](const std::string& name) {
      return names.contains(absl::AsciiStrToLower(name));
    };
    PointsFile(context, "point_set", used, *request.mutable_point_set()).Send(evaluate);
  }
  context.printer().Column(values);
}

void Vanishing(Context& context) {
  v1::FindVanishingPolynomialRequest request;
  if (const std::optional<std::string>& weights = context.arguments().weights) {
    for (const absl::string_view word : absl::StrSplit(*weights, ',')) {
      std::uint32_t weight = 0;
      if (!absl::SimpleAtoi(word, &weight))
        cli::WrongUsage("--weights takes whole numbers, as in 2,3");
      request.add_weights(weight);
    }
  }
  *request.mutable_format() = context.Format();
  if (context.arguments().session_id) {
    request.set_session(context.OpenSession());
  } else {
    request.set_session(CreatePointSession(context, Context::TemporaryCreation()).name());
    context.DeleteAtExit(request.session());
  }
  context.printer().Values(
      {context.Service().FindVanishingPolynomial(request).polynomial().text(0)});
}

}  // namespace belvedere::command
