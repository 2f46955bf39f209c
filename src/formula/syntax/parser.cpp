#include "formula/syntax/parser.hpp"

#include <algorithm>
#include <array>

#include "core/spelling.hpp"
#include "core/text.hpp"
#include "formula/limits.hpp"
#include "formula/syntax/lexer.hpp"

namespace mobiq::formula {
namespace {

using Kind = Syntax::Kind;

enum Precedence { disjunction, conjunction, comparison, addition, multiplication };

/// A binary operator of the language.
struct Infix {
  std::string_view symbol;
  Op op;
  int precedence;
};

constexpr auto infixes = std::to_array<Infix>({
    {"||", Op::logical_or, disjunction},
    {"&&", Op::logical_and, conjunction},
    {"<", Op::less, comparison},
    {"<=", Op::less_equal, comparison},
    {">", Op::greater, comparison},
    {">=", Op::greater_equal, comparison},
    {"==", Op::equal, comparison},
    {"!=", Op::not_equal, comparison},
    {"+", Op::add, addition},
    {"-", Op::subtract, addition},
    {"*", Op::multiply, multiplication},
    {"/", Op::divide, multiplication},
});

/// A recursive descent parser. Each rule returns the number of the node that it added.
class Parser {
 public:
  explicit Parser(std::string_view text) : tree_{text, {}}, tokens_(tokenize(text)) {}

  Tree parse() && {
    if (next().kind == Token::Kind::end) fail(next(), "it is empty; write a formula such as x^2");
    chain();
    if (next().kind != Token::Kind::end) fail_after_value();
    return std::move(tree_);
  }

 private:
  const Token& next() const { return tokens_[at_]; }

  bool accept(std::string_view symbol) {
    if (next().text != symbol) return false;
    ++at_;
    return true;
  }

  [[noreturn]] void fail(const Token& token, const std::string& problem) const {
    fail_at(tree_.text, token.position, problem);
  }

  [[noreturn]] void fail_after_value() const {
    const std::string found = in_quotes(next().text);
    if (next().text == ")" || next().text == "]") {
      fail(next(), found + " has no opening bracket to match; add one or remove it");
    }
    if (next().text == ",") {
      fail(next(), "a comma belongs only between a function's arguments; write decimals as 0.5");
    }
    if (next().text == "!") fail(next(), "'!' means 'not'; write n! as gamma(n + 1)");
    fail(next(), "an operator is missing before " + found + "; write a product as in 2*x");
  }

  void close(const Token& opening) {
    const std::string_view closing = opening.text == "(" ? ")" : "]";
    if (accept(closing)) return;
    if (next().kind != Token::Kind::end && next().text != ")" && next().text != "]") {
      fail_after_value();
    }
    fail(opening, concat(in_quotes(opening.text), " is not closed; add ", in_quotes(closing)));
  }

  std::size_t add(Syntax node) {
    for (const std::size_t child : node.children) {
      node.outermost_index = std::min(node.outermost_index, tree_.nodes[child].outermost_index);
    }
    tree_.nodes.push_back(std::move(node));
    return tree_.nodes.size() - 1;
  }

  std::size_t chain(int precedence = disjunction) {
    if (precedence > multiplication) return factor();
    const std::size_t position = next().position;
    std::vector<std::size_t> children{chain(precedence + 1)};
    for (;;) {
      const auto* infix = std::ranges::find(infixes, next().text, &Infix::symbol);
      if (infix == infixes.end() || infix->precedence != precedence) break;
      if (precedence == comparison && children.size() > 1) {
        fail(next(), "comparisons do not chain; write a < b && b < c");
      }
      ++at_;
      children.push_back(chain(precedence + 1));
      tree_.nodes[children.back()].joined_by = infix->op;
    }
    if (children.size() == 1) return children[0];
    return add({.kind = Kind::chain, .position = position, .children = std::move(children)});
  }

  /// Every cycle of the grammar passes through here, so this is where depth is counted.
  std::size_t factor() {
    const Token& first = next();
    if (depth_++ > max_depth) {
      fail(first, concat("it is nested more than ", max_depth, " deep; use sum or prod instead"));
    }
    const auto call = [&](Op op, std::vector<std::size_t> operands) {
      return add({.kind = Kind::call,
                  .position = first.position,
                  .op = op,
                  .children = std::move(operands)});
    };
    std::size_t result = 0;
    if (accept("-") || accept("!")) {
      result = call(first.text == "-" ? Op::negate : Op::logical_not, {factor()});
    } else if (accept("+")) {
      result = factor();
    } else {
      result = primary();
      if (accept("^") || accept("**")) result = call(Op::pow, {result, factor()});
    }
    --depth_;
    return result;
  }

  std::size_t primary() {
    const Token& token = next();
    if (accept("(")) {
      const std::size_t inside = chain();
      close(token);
      return inside;
    }
    if (token.kind == Token::Kind::end) fail(token, "it ends too early; add the missing value");
    if (token.kind == Token::Kind::symbol) {
      fail(token, "a value is missing before " + in_quotes(token.text) + "; add a number or name");
    }
    ++at_;
    if (token.kind == Token::Kind::number) {
      return add({.kind = Kind::number, .position = token.position, .value = token.value});
    }
    return next().text == "(" ? function_call(token) : variable(token);
  }

  std::size_t variable(const Token& name) {
    Syntax node{.kind = Kind::name, .position = name.position, .name = name.text};
    if (const Token& opening = next(); accept("[")) {
      node.kind = Kind::element;
      node.children = {chain()};
      close(opening);
    } else if (const auto index = std::ranges::find(indices_, name.text); index != indices_.end()) {
      node.kind = Kind::index;
      node.level = node.outermost_index = index - indices_.begin();
    }
    return add(std::move(node));
  }

  [[noreturn]] void fail_on_function(const Token& name) const {
    if (name.text == "x") fail(name, "'x' is not a function; write x[1] or x*(...)");
    std::vector<std::string_view> known;
    for (const Function& function : functions()) known.push_back(function.name);
    fail(name, concat("unknown function ", in_quotes(name.text), "; the nearest is ",
                      in_quotes(nearest_name(name.text, known)), ", and a product needs its *"));
  }

  std::size_t function_call(const Token& name) {
    const Function* function = find_function(name.text);
    if (function == nullptr) fail_on_function(name);
    const Token& opening = tokens_[at_++];
    Syntax node{.kind = Kind::call, .position = name.position, .op = function->op};
    if (function->loop) {
      loop_arguments(name, node);
    } else if (next().text != ")") {
      node.children.push_back(chain());
      while (accept(",")) node.children.push_back(chain());
    }
    close(opening);
    if (!function->loop) check_arguments(name, node);
    return add(std::move(node));
  }

  void check_arguments(const Token& name, Syntax& node) {
    const std::size_t wanted = arity(node.op);
    const std::size_t given = node.children.size();
    const bool variadic = node.op == Op::min || node.op == Op::max;
    if (variadic ? given < wanted : given != wanted) {
      constexpr std::array examples{"", "(a)", "(a, b)", "(condition, a, b)"};
      fail(name,
           concat(name.text, " takes ", variadic ? "at least " : "", wanted,
                  wanted == 1 ? " argument" : " arguments", ", not ", given, "; write ", name.text,
                  examples[wanted], variadic ? concat(" or ", name.text, "_over(j, x[j])") : ""));
    }
    if (!variadic) return;
    node.kind = Kind::chain;
    for (const std::size_t child : node.children) tree_.nodes[child].joined_by = node.op;
  }

  /// Whether the argument that starts here is followed by another.
  bool has_further_argument() const {
    int depth = 0;
    for (std::size_t at = at_; at < tokens_.size() && depth >= 0; ++at) {
      if (tokens_[at].kind != Token::Kind::symbol) continue;
      const char symbol = tokens_[at].text[0];
      if (symbol == ',' && depth == 0) return true;
      depth += (symbol == '(' || symbol == '[') - (symbol == ')' || symbol == ']');
    }
    return false;
  }

  void loop_arguments(const Token& name, Syntax& node) {
    const auto fail_on_form = [&] {
      fail(name, concat(name.text, " takes an index and a term; write ", name.text, "(j, x[j]) or ",
                        name.text, "(j, from, to, x[j])"));
    };
    const Token& index = next();
    if (index.kind != Token::Kind::name) fail_on_form();
    ++at_;
    if (!accept(",")) fail_on_form();
    if (index.text == "x" || index.text == "d" || index.text == "pi" || index.text == "e" ||
        std::ranges::count(indices_, index.text) != 0) {
      fail(index, in_quotes(index.text) + " is already in use; give the index another name");
    }
    // The bounds lie outside the index's scope, so they must be told from the body in advance.
    if (has_further_argument()) {
      for (int bound = 0; bound < 2; ++bound) {
        node.children.push_back(chain());
        if (!accept(",")) fail_on_form();
      }
    }
    node.kind = Kind::loop;
    node.name = index.text;
    node.level = indices_.size();
    indices_.push_back(index.text);
    node.children.push_back(chain());
    indices_.pop_back();
    if (next().text == ",") fail_on_form();
  }

  Tree tree_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  int depth_ = 0;
  std::vector<std::string_view> indices_;
};

}  // namespace

Tree parse(std::string_view text) { return Parser(text).parse(); }

}  // namespace mobiq::formula
