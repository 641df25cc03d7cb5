#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <random>

#include "solver/expression/names.h"
#include "solver/expression/program.h"
#include "solver/expression/syntax.h"
#include "tests/importers/fault.h"

namespace sojourn {
namespace {

using testing::HasSubstr;

Tree tree_of(const Syntax& syntax) {
  if (syntax.kind == Syntax::Kind::Number) return Tree::constant(syntax.number);
  std::vector<Tree> operands;
  operands.reserve(syntax.operands.size());
  for (const Syntax& operand : syntax.operands) operands.push_back(tree_of(operand));
  return Tree::combine(syntax.operation, std::move(operands));
}

double value(const std::string& text) {
  return tree_of(parse_formula(Formula(text))).value;
}

std::string fault(const std::string& text) {
  return fault_of([&] { parse_formula(Formula(text, {"f", 1, 1})); });
}

TEST(Expression, OperatorsBindAsInMathematics) {
  EXPECT_EQ(value("1 + 2 * 3 - 8 / 4 / 2"), 6);
  EXPECT_EQ(value("-2 ^ 2"), -4);
  EXPECT_EQ(value("2 ^ 3 ^ 2"), 512);
  EXPECT_EQ(value("2 ^ -1 * 7 % 2"), 1.5);
  EXPECT_EQ(value("1 or 0 AND 0"), 1);
  EXPECT_EQ(value("NOT 1 == 2 && !0"), 1);
  EXPECT_EQ(value(".5e1\u00a0\u2212 1 # comment"), 4);
}

TEST(Expression, NotANumberPassesThroughLogicUnlessItIsNotNeeded) {
  EXPECT_TRUE(std::isnan(value("NOT (0/0 > 1)")));
  EXPECT_EQ(value("0 AND 0/0"), 0);
  EXPECT_EQ(value("1 OR 0/0"), 1);
}

TEST(Expression, FaultsHaveTheirColumnInCharacters) {
  EXPECT_EQ(fault("é +\n λ * )"), "f:2:6: expected a number, a name or `(`, found `)`");
  EXPECT_THAT(fault("a = 1"), HasSubstr("`==`"));
  EXPECT_THAT(fault("0 < a < 1"), HasSubstr("do not chain"));
  EXPECT_THAT(fault("1e999"), HasSubstr("outside the range"));
  EXPECT_THAT(fault("\"open"), HasSubstr("not closed"));
}

TEST(Expression, DepthIsLimited) {
  EXPECT_THAT(fault(std::string(100'000, '(')), HasSubstr("nested more than"));
  std::string sum = "1";
  for (int i = 0; i < 2 * kMaxExpressionDepth; ++i) sum += "+1";
  EXPECT_THAT(fault(sum), HasSubstr("chains more than"));
}

TEST(Lexer, ReadsVerbatimText) {
  EXPECT_EQ(Lexer(R"(`a;#"\n\t\\\`\x41`)", {}).peek().text, "a;#\"\n\t\\`A");
  EXPECT_EQ(Lexer(R"(`\q`)", {}).peek().kind, Token::Kind::Invalid);
  EXPECT_EQ(Lexer("`open\n`", {}).peek().kind, Token::Kind::Invalid);
}

TEST(Names, AreSpeltSoThatTheyReadBack) {
  for (const std::string name : {"Queue", "two words", "not", "1st", "a\"b", "", "a.b", "λ"}) {
    EXPECT_EQ(parse_formula(Formula(spell_name(name))).name, name);
  }
  EXPECT_EQ(did_you_mean("Qeueu", {"Serve", "Queue"}), "; did you mean `Queue`?");
  EXPECT_EQ(did_you_mean("Heap", {"Serve", "Queue"}), "");
}

Tree random_tree(std::mt19937& random, int depth) {
  if (depth == 0 || random() % 6 == 0) {
    return random() % 2 == 0 ? Tree::read(random() % 3)
                             : Tree::constant(static_cast<double>(random() % 4));
  }
  const auto operation =
      static_cast<Operation>(random() % (static_cast<unsigned>(Operation::If) + 1));
  std::vector<Tree> operands(operation == Operation::If ? 3
                                                        : (operation >= Operation::Negate ? 1 : 2));
  for (Tree& operand : operands) operand = random_tree(random, depth - 1);
  return Tree::combine(operation, std::move(operands));
}

double walk(const Tree& tree, StateView state) {
  if (tree.kind != Tree::Kind::Operator) return tree.is_constant() ? tree.value : state[tree.input];
  const double first = walk(tree.operands.front(), state);
  if (tree.operation == Operation::If) {
    return std::isnan(first) ? first : walk(tree.operands[first != 0 ? 1 : 2], state);
  }
  return apply(tree.operation, first,
               tree.operands.size() == 1 ? 0 : walk(tree.operands[1], state));
}

TEST(Program, AgreesWithWalkingItsTree) {
  const std::array<std::int32_t, 3> state = {0, 2, -3};
  for (unsigned seed = 0; seed < 2000; ++seed) {
    std::mt19937 random(seed);
    const Tree tree = random_tree(random, 5);
    EXPECT_THAT(Program(tree)(state), testing::NanSensitiveDoubleEq(walk(tree, state))) << seed;
  }
}

TEST(Program, HasNoLimitOnItsStack) {
  Tree tree = Tree::read(0);
  for (int i = 0; i < 50; ++i) tree = Tree::combine(Operation::Add, Tree::read(0), std::move(tree));
  EXPECT_EQ(Program(tree)(std::array<std::int32_t, 1>{2}), 102);
}

}  // namespace
}  // namespace sojourn
