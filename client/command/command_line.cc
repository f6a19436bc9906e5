// The table of commands, from which the help, the manual page and the completions are all made. To
// add a command, write its function (commands/commands.h), and Add it here with its groups of
// options (declare.h).
#include "client/command/command_line.h"

#include <CLI/CLI.hpp>

#include <initializer_list>
#include <limits>
#include <map>
#include <memory>
#include <utility>

#include "client/command/commands/commands.h"
#include "client/command/declare.h"
#include "client/command/repl/repl.h"
#include "client/command/words.h"

namespace belvedere::command {
namespace {

constexpr std::size_t kMany = std::numeric_limits<std::size_t>::max();

constexpr std::size_t kHelpColumn = 36;  // Where the description of an option starts.

// The words of a command that are not options.
struct Operands {
  std::string usage;  // As the help shows them.
  std::size_t least = 0;
  std::size_t most = 0;
};

// CLI11 is not given the operands, so it has to be told how to show them.
class Help : public CLI::Formatter {
 public:
  explicit Help(std::string operands) : operands_(std::move(operands)) {
    column_width(kHelpColumn);
  }

  std::string make_usage(const CLI::App* /*app*/, std::string name) const override {
    return "\nUsage: " + name + " [OPTIONS]" + (operands_.empty() ? "" : " ") + operands_ + "\n";
  }

 private:
  std::string operands_;
};

class Parser {
 public:
  // Declaring every option takes milliseconds, so only a command or a group that is `wanted` gets
  // its options. If that is empty, all do.
  explicit Parser(Arguments& arguments, std::string wanted = "")
      : arguments_(arguments),
        wanted_(std::move(wanted)),
        root_("Exact computation in towers of algebraic extensions.", "belvedere") {
    root_.set_version_flag("--version", "belvedere " BELVEDERE_VERSION);
    Describe(root_, "COMMAND", "belvedere eval 'root a: a^2 - 2; 1/(1 + a)'");
    DeclareTowerCommands();
    DeclareStructureCommands();
    DeclarePointCommands();
    DeclareContactCommands();
    DeclareSessionCommands();
  }

  const CLI::App& root() const { return root_; }

  // False if the words asked for help or the version.
  bool Parse(const std::vector<std::string>& words, std::ostream& out) {
    Words sorted = SortWords(root_, words);
    // CLI11 takes its words from the back.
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
    Add(root_, "eval", Eval, {"TEXT", 1, 1},
        "Answer a question on one line, or run the program in @FILE",
        "belvedere eval 'root a: a^3 - 2; 1/(a + 1), gcd(X^3 - 2, X^2 - a^2)'\n"
        "  belvedere eval --field 'GF(2^8, a)' '(a + 1)^200'",
        {&Declare::TowerOrField, &Declare::Inputs, &Declare::Combine, &Declare::Solutions,
         &Declare::Digits, &Declare::Signed});
    Add(root_, "calc", Calc, {"EXPR...", 1, kMany},
        "Evaluate expressions in a tower; @FILE reads one from a file",
        "belvedere calc -t cubic.tower '(a + b)^5' '1/(b - 1)' @long.txt",
        {&Declare::Tower, &Declare::Keep, &Declare::Digits, &Declare::Signed});
    Add(root_, "run", Run, {"FILE", 1, 1},
        "Run a program at every solution of its tower, and list the cases",
        "belvedere run compare.tower --input x='a + 1'",
        {&Declare::Tower, &Declare::Inputs, &Declare::Combine, &Declare::Solutions,
         &Declare::Digits, &Declare::Signed});
    Add(root_, "repl", Repl, {}, "Adjoin roots and calculate at a prompt",
        "belvedere repl --field 'GF(101)'", {&Declare::Tower, &Declare::Digits, &Declare::Signed});
    Add(root_, "import", ImportTowers, {"FILE", 1, 1},
        "Rewrite printed cases, or the output of another system, as tower files",
        "belvedere import --field QQ basis.txt", {&Declare::Pasted});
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
    Add(root_, "factor", Factor, {"[POLY]", 0, 1},
        "Factor a polynomial, or list the irreducible components of a tower's solutions",
        "belvedere factor 'x^4 - 4'\n"
        "  belvedere factor --field 'GF(5^2, a)' 'x^4 - a^2'\n"
        "  belvedere factor -t cubic.tower 'x^4 - 4'\n"
        "  belvedere factor -t cubic.tower",
        {&Declare::Tower, &Declare::FieldOfPolynomial, &Declare::Signed});
    Add(root_, "splitting-field", FindSplittingField, {"POLY", 1, 1},
        "Build the field of all the roots of a polynomial, or of the one in @FILE",
        "belvedere splitting-field 'x^3 - 2' > split.tower\n"
        "  belvedere splitting-field -t cubic.tower --json 'x^4 - a'",
        {&Declare::TowerOrField, &Declare::Signed});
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

  void DeclareContactCommands() {
    CLI::App& contact =
        *root_.add_subcommand("contact", "Compute in a contact tower over Laurent series");
    Describe(contact, "COMMAND",
             "belvedere contact from-curve --field QQ '(x^2 - z^3)^2 - z^5*x' > cusp.tower\n"
             "  belvedere contact mul -t cusp.tower --precision 1/2 'x + z^2' 'x*x1'");
    const auto add = [&](const std::string& name, void (*command)(Context&),
                         const Operands& operands, const std::string& summary,
                         const std::string& example) {
      Add(contact, name, command, operands, summary,
          "belvedere contact " + name + " -t cusp.tower " + example,
          {&Declare::ContactTower, &Declare::Precision, &Declare::Signed});
    };
    const Operands any = {"EXPR...", 1, kMany};
    const Operands two = {"A B", 2, 2};
    Add(contact, "from-curve", ContactFromCurve, {"EXPR", 1, 1},
        "Print the tower of a branch of a curve, and its characteristic exponents",
        "belvedere contact from-curve --field QQ '(x^2 - z^3)^2 - z^5*x'",
        {&Declare::Curve, &Declare::Signed});
    add("info", ContactInfo, {},
        "Show the properties of a tower, and its flattening for a precision", "--precision 1/2");
    add("form", ContactForm, any, "Give canonical forms", "'x^5'");
    add("valuation", ContactValuation, any, "Give valuations", "'x^2 - z^3'");
    add("initial", ContactInitial, any, "Give initial forms", "'x^5'");
    add("add", ContactAdd, two, "Add two elements", "--precision 2 'x^2' '-z^3'");
    add("mul", ContactMul, two, "Multiply two elements", "--precision 1/2 'x + z^2' 'x*x1'");
    add("pre-inverse", ContactPreInverse, any, "Give the pre-inverses of clustered polynomials",
        "--precision 2 'x2 + z^6*x'");
    add("divrem", ContactDivrem, two, "Divide by a clustered polynomial",
        "--precision 2 'x2^3' 'x2 + z^6*x'");
    add("to-plain", ContactToPlain, any, "Rewrite elements in the first coordinate alone",
        "'x*x1'");
    add("from-plain", ContactFromPlain, any, "Give the canonical forms of such polynomials",
        "--precision 1 'x^5'");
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
        {&Declare::TowerFile, &Declare::Pasted, &Declare::Workload, &Declare::PointsInstead,
         &Declare::ContactInstead, &Declare::Ttl});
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
    if (!wanted_.empty() && wanted_ != (&parent == &root_ ? name : parent.get_name())) return;
    Declare declare(app, arguments_);
    for (const auto option : options) (declare.*option)();
    declare.Common();
  }

  static void Describe(CLI::App& app, const std::string& operands, const std::string& example) {
    app.formatter(std::make_shared<Help>(operands));
    app.group("Commands");
    app.footer("Example:\n  " + example);
  }

  // The flags for limits set up the service in this process, and would do nothing to a server.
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
  const std::string wanted_;
  CLI::App root_;
  // The function and the operands of each command. Groups such as `session` have none.
  std::map<const CLI::App*, std::pair<void (*)(Context&), Operands>> commands_;
};

}  // namespace

void DescribeCommands(const std::function<void(const CLI::App&)>& use) {
  Arguments arguments;
  use(Parser(arguments).root());
}

std::optional<Arguments> ParseArguments(const std::vector<std::string>& words,
                                        const std::string& default_server, std::ostream& out) {
  Arguments arguments;
  arguments.connection.server = default_server;
  const bool begins_with_command = !words.empty() && !words[0].starts_with('-');
  if (!Parser(arguments, begins_with_command ? words[0] : "").Parse(words, out))
    return std::nullopt;
  return arguments;
}

}  // namespace belvedere::command
