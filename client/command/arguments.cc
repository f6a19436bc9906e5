#include "client/command/arguments.h"

#include <CLI/CLI.hpp>

#include <initializer_list>
#include <limits>
#include <map>
#include <memory>
#include <utility>

#include "cli/connection_flags.h"
#include "client/command/commands.h"
#include "client/command/words.h"

namespace belvedere::command {
namespace {

constexpr const char* kLimitGroup = "Limits (without --server)";
constexpr std::size_t kMany = std::numeric_limits<std::size_t>::max();

struct Operands {
  std::string usage;
  std::size_t least = 0;
  std::size_t most = 0;
};

// Each member gives a command a group of options, which write to an Arguments.
class Declare {
 public:
  Declare(CLI::App& app, Arguments& arguments) : app_(app), arguments_(arguments) {}

  void TowerFile() {
    app_.add_option("-t,--tower", arguments_.tower_file, "A file of `field` and `root` lines")
        ->type_name("FILE");
  }

  void Tower() {
    TowerFile();
    app_.add_option("--session", arguments_.session_id, "A session on the server, in place of -t")
        ->type_name("NAME")
        ->excludes("--tower");
  }

  void PointsFile() {
    app_.add_option("--field", arguments_.field, "The field of the points: QQ, or GF(p)")
        ->type_name("F");
    app_.add_option("--points", arguments_.points_file,
                    "A table of points, whose header names the variables")
        ->type_name("FILE");
  }

  void Points() {
    PointsFile();
    app_.add_option("--session", arguments_.session_id,
                    "A session that holds the points, in place of these")
        ->type_name("NAME")
        ->excludes("--field", "--points");
  }

  void Polynomial() {
    app_.add_option("--poly", arguments_.polynomial_file, "A file with the polynomial")
        ->type_name("FILE");
  }

  void Method() {
    Choice("--method", arguments_.method,
           {{"auto", v1::MULTIPOINT_METHOD_AUTO},
            {"direct", v1::MULTIPOINT_METHOD_DIRECT},
            {"nusken-ziegler", v1::MULTIPOINT_METHOD_NUSKEN_ZIEGLER},
            {"amortized", v1::MULTIPOINT_METHOD_AMORTIZED}},
           "How to evaluate; it never changes a value");
  }

  void Weights() {
    app_.add_option("--weights", arguments_.weights,
                    "Of the variables, in the order of the header; 0 leaves one out")
        ->type_name("N,N,...");
  }

  // Follows TowerFile and Workload, as the alternative to them.
  void PointsInstead() {
    PointsFile();
    Method();
    cli::AddNumber(app_, "--degree", arguments_.degree, 1, std::numeric_limits<std::int32_t>::max(),
                   "Precompute now for polynomials of this total degree");
    for (const char* flag : {"--field", "--method", "--degree"})
      app_.get_option(flag)->needs("--points");
    app_.get_option("--points")->excludes("--tower", "--one-shot-products", "--stored-products");
  }

  void Keep() {
    Repeated("--keep", arguments_.keep, "NAME",
             "Store a result in the session; the n-th --keep takes the n-th result")
        ->needs("--session");
    app_.add_flag("--scratch", arguments_.scratch, "Keep it only as long as the server has room")
        ->needs("--keep");
  }

  void Inputs() {
    Repeated("--input", arguments_.inputs, "NAME=EXPR", "The value of an `input` of the program");
    Repeated("--stored-input", arguments_.stored_inputs, "NAME=VALUE",
             "The same, from a value of the session")
        ->needs("--session");
  }

  void Representations() {
    Representation("--from", arguments_.from, arguments_.from_factors,
                   "The representation of the expressions");
    Representation("--to", arguments_.to, arguments_.to_factors,
                   "The representation of the results");
  }

  void Combine() {
    app_.add_flag("--combine", arguments_.combine,
                  "Join the cases into one value over the whole tower");
  }

  void Accelerated() {
    app_.add_flag("--accelerated", arguments_.accelerated,
                  "Give the accelerated representation: an element for each run of levels");
  }

  void Variable() {
    app_.add_option("--var", arguments_.variable, "The name of T, and the stem of T1, T2, ...")
        ->type_name("NAME");
  }

  void Signed() {
    app_.add_flag("--signed", arguments_.signed_residues, "Print residues in (-p/2, p/2]");
  }

  void Workload() {
    Number("--one-shot-products", arguments_.one_shot_products, 0,
           "Expected products with operands and result in the roots");
    Number("--stored-products", arguments_.stored_products, 0,
           "Expected products whose results feed later ones");
  }

  void Ttl() {
    Number("--ttl", arguments_.ttl_seconds, 1, "Idle seconds after which it ends (default 3600)");
  }

  void Common() {
    app_.add_flag("--json", arguments_.json, "Print the result as JSON");
    Choice("--plan", arguments_.plan,
           {{"auto", v1::PLAN_AUTO},
            {"plain", v1::PLAN_PLAIN},
            {"accelerated", v1::PLAN_ACCELERATED},
            {"primitive", v1::PLAN_PRIMITIVE}},
           "How to compute; it never changes a value");
    cli::AddConnectionFlags(app_, arguments_.connection);
    for (const server::LimitFlag& limit : server::LimitFlags(arguments_.service)) {
      cli::AddNumber(app_, limit.flag, *limit.value, 1, limit.largest, std::string(limit.help))
          ->capture_default_str()
          ->group(kLimitGroup);
    }
  }

 private:
  template <class Enum>
  using Choices = std::vector<std::pair<std::string, Enum>>;

  template <class Enum>
  void Choice(const std::string& flag, Enum& target, const Choices<Enum>& choices,
              const std::string& help) {
    std::string names;
    for (const auto& choice : choices) names += (names.empty() ? "" : "|") + choice.first;
    const auto set = [=, &target](const std::string& word) {
      const auto found = std::ranges::find(choices, word, &Choices<Enum>::value_type::first);
      if (found == choices.end()) cli::WrongUsage(flag + " takes one of " + names);
      target = found->second;
    };
    app_.add_option_function<std::string>(flag, set, help)->type_name(names);
  }

  // Images in the fields of the tower are triangular there.
  void Representation(const std::string& flag, v1::Representation& target, bool& factors,
                      const std::string& help) {
    Choice(flag, target,
           {{"triangular", v1::REPRESENTATION_TRIANGULAR},
            {"accelerated", v1::REPRESENTATION_ACCELERATED},
            {"primitive", v1::REPRESENTATION_PRIMITIVE},
            {"factors", v1::REPRESENTATION_TRIANGULAR}},
           help);
    app_.get_option(flag)->each(
        [&factors](const std::string& word) { factors = word == "factors"; });
  }

  CLI::Option* Repeated(const std::string& flag, std::vector<std::string>& target,
                        const std::string& value_name, const std::string& help) {
    return app_.add_option(flag, target, help)->type_name(value_name)->allow_extra_args(false);
  }

  void Number(const std::string& flag, std::uint64_t& target, std::uint64_t least,
              const std::string& help) {
    cli::AddNumber(app_, flag, target, least, std::numeric_limits<std::int64_t>::max(), help);
  }

  CLI::App& app_;
  Arguments& arguments_;
};

// CLI11 is not given the operands, so it has to be told how to show them.
class Help : public CLI::Formatter {
 public:
  explicit Help(std::string operands) : operands_(std::move(operands)) { column_width(36); }

  std::string make_usage(const CLI::App* /*app*/, std::string name) const override {
    return "\nUsage: " + name + " [OPTIONS]" + (operands_.empty() ? "" : " ") + operands_ + "\n";
  }

 private:
  std::string operands_;
};

class Parser {
 public:
  explicit Parser(Arguments& arguments)
      : arguments_(arguments),
        root_("Exact computation in towers of algebraic extensions.", "belvedere") {
    root_.set_version_flag("--version", "belvedere " BELVEDERE_VERSION);
    Describe(root_, "COMMAND",
             "echo 'field QQ; root a: a^2 - 2' | belvedere calc -t - '1/(1 + a)'");
    DeclareTowerCommands();
    DeclareStructureCommands();
    DeclarePointCommands();
    DeclareSessionCommands();
  }

  // False if the words asked for help or the version.
  bool Parse(const std::vector<std::string>& words, std::ostream& out) {
    Words sorted = SortWords(root_, words);
    std::vector<std::string> reversed(sorted.options.rbegin(), sorted.options.rend());
    reversed.insert(reversed.end(), sorted.commands.rbegin(), sorted.commands.rend());
    try {
      root_.parse(reversed);
    } catch (const CLI::Success& done) {
      root_.exit(done, out);
      return false;
    } catch (const CLI::ParseError& error) {
      cli::WrongUsage(error.what());
    }

    const CLI::App* app = &root_;
    for (const std::string& name : sorted.commands) app = app->get_subcommand(name);
    const auto found = commands_.find(app);
    if (found == commands_.end()) cli::WrongUsage("a command is needed");
    const auto& [command, operands] = found->second;
    if (sorted.operands.size() < operands.least || sorted.operands.size() > operands.most) {
      cli::WrongUsage(app->get_name() + " takes " +
                      (operands.most == 0 ? "only options" : operands.usage));
    }
    CheckServer(*app);
    arguments_.command = command;
    arguments_.operands = std::move(sorted.operands);
    return true;
  }

 private:
  void DeclareTowerCommands() {
    Add(root_, "calc", Calc, {"EXPR...", 1, kMany},
        "Evaluate expressions in a tower; @FILE reads one from a file",
        "belvedere calc -t cubic.tower '(a + b)^5' '1/(b - 1)' @long.txt",
        {&Declare::Tower, &Declare::Keep, &Declare::Signed});
    Add(root_, "run", Run, {"FILE", 1, 1},
        "Run a program at every solution of its tower, and list the cases",
        "belvedere run compare.tower --input x='a + 1'",
        {&Declare::Tower, &Declare::Inputs, &Declare::Combine, &Declare::Signed});
    Add(root_, "primitive", Primitive, {},
        "Find an element T that generates a tower, and its minimal polynomial",
        "belvedere primitive -t cubic.tower --var X",
        {&Declare::Tower, &Declare::Accelerated, &Declare::Variable, &Declare::Signed});
    Add(root_, "convert", Convert, {"EXPR...", 1, kMany},
        "Rewrite elements in another representation",
        "belvedere convert -t cubic.tower --to primitive 'a*b'\n"
        "  belvedere convert -t cubic.tower --from primitive 'T^2 + 1'",
        {&Declare::Tower, &Declare::Representations, &Declare::Keep, &Declare::Variable,
         &Declare::Signed});
    Add(root_, "plan", ShowPlan, {},
        "Show how products would be computed, and at what cost (by default, one product)",
        "belvedere plan -t cubic.tower --stored-products 1000",
        {&Declare::Tower, &Declare::Workload});
  }

  void DeclareStructureCommands() {
    const Operands expressions = {"EXPR...", 1, kMany};
    Add(root_, "trace", Trace, expressions, "Give traces over the base field",
        "belvedere trace -t cubic.tower 'b^3'", {&Declare::Tower, &Declare::Signed});
    Add(root_, "norm", Norm, expressions, "Give norms over the base field",
        "belvedere norm -t cubic.tower 'b + 1'", {&Declare::Tower, &Declare::Signed});
    Add(root_, "charpoly", Charpoly, expressions,
        "Give characteristic polynomials over the base field",
        "belvedere charpoly -t cubic.tower 'a + b'",
        {&Declare::Tower, &Declare::Variable, &Declare::Signed});
    Add(root_, "minpoly", Minpoly, expressions, "Give minimal polynomials over the base field",
        "belvedere minpoly -t cubic.tower 'b^3' --var X",
        {&Declare::Tower, &Declare::Variable, &Declare::Signed});
    Add(root_, "factor", Factor, {}, "List the irreducible components of a tower's solutions",
        "belvedere factor -t cubic.tower", {&Declare::Tower, &Declare::Signed});
  }

  void DeclarePointCommands() {
    Add(root_, "multipoint", Multipoint, {}, "Evaluate a polynomial at each point of a table",
        "belvedere multipoint --field 'GF(101)' --poly f.txt --points points.csv",
        {&Declare::Polynomial, &Declare::Points, &Declare::Method, &Declare::Signed});
    Add(root_, "vanishing", Vanishing, {},
        "Find the simplest polynomial that vanishes at the points of a table",
        "belvedere vanishing --field QQ --points points.csv --weights 2,3",
        {&Declare::Points, &Declare::Weights, &Declare::Signed});
  }

  void DeclareSessionCommands() {
    CLI::App& session =
        *root_.add_subcommand("session", "Keep a tower and values, or points, on a server");
    Describe(session, "COMMAND",
             "export BELVEDERE_SERVER=127.0.0.1:50051\n"
             "  belvedere session create work -t cubic.tower\n"
             "  belvedere calc --session work --keep x '(a + b)^1000'\n"
             "  belvedere calc --session work 'x*x'");
    Add(session, "create", SessionCreate, {"[NAME]", 0, 1}, "Open a session, and print its name",
        "belvedere session create work -t cubic.tower --ttl 86400",
        {&Declare::TowerFile, &Declare::Workload, &Declare::PointsInstead, &Declare::Ttl});
    Add(session, "list", SessionList, {}, "List the sessions", "belvedere session list --json", {});
    Add(session, "show", SessionShow, {"NAME", 1, 1}, "Print a session as a tower file, or a table",
        "belvedere session show work > copy.tower", {&Declare::Signed});
    Add(session, "delete", SessionDelete, {"NAME...", 1, kMany}, "End sessions",
        "belvedere session delete work", {});
    Add(session, "values", SessionValues, {"NAME", 1, 1}, "List the values of a session",
        "belvedere session values work", {});
    Add(session, "forget", SessionForget, {"NAME VALUE...", 2, kMany}, "Drop values of a session",
        "belvedere session forget work x y", {});
    Add(session, "export", SessionExport, {"NAME", 1, 1},
        "Print a session with its values, for import", "belvedere session export work > work.jsonl",
        {});
    Add(session, "import", SessionImport, {"FILE [NAME]", 1, 2},
        "Open a session from an export, and print its name",
        "belvedere session import work.jsonl copy", {});
  }

  void Add(CLI::App& parent, const std::string& name, void (*command)(Context&), Operands operands,
           const std::string& summary, const std::string& example,
           std::initializer_list<void (Declare::*)()> options) {
    CLI::App& app = *parent.add_subcommand(name, summary);
    Describe(app, operands.usage, example);
    commands_[&app] = {command, std::move(operands)};
    Declare declare(app, arguments_);
    for (const auto option : options) (declare.*option)();
    declare.Common();
  }

  static void Describe(CLI::App& app, const std::string& operands, const std::string& example) {
    app.formatter(std::make_shared<Help>(operands));
    app.group("Commands");
    app.footer("Example:\n  " + example);
  }

  void CheckServer(const CLI::App& app) const {
    if (arguments_.connection.server.empty()) return;
    for (const CLI::Option* option : app.get_options()) {
      if (option->get_group() == kLimitGroup && option->count() > 0) {
        cli::WrongUsage("a server has its own limits: give " + option->get_name() +
                        " to belvedere-server");
      }
    }
  }

  Arguments& arguments_;
  CLI::App root_;
  std::map<const CLI::App*, std::pair<void (*)(Context&), Operands>> commands_;
};

}  // namespace

std::optional<Arguments> ParseArguments(const std::vector<std::string>& words,
                                        const std::string& default_server, std::ostream& out) {
  Arguments arguments;
  arguments.connection.server = default_server;
  if (!Parser(arguments).Parse(words, out)) return std::nullopt;
  return arguments;
}

}  // namespace belvedere::command
