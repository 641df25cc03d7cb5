#pragma once

#include <map>
#include <set>
#include <string>

#include "importers/nets/dialect.h"
#include "importers/nets/remarks.h"

namespace sojourn::nets {

/// From the names in a file to those in the model, which has one space for them all.
struct Vocabulary {
  using Names = std::map<std::string, std::string, std::less<>>;
  Names places;
  Names transitions;
  Names parameters;
  Names measures;
  /// These go by the model's names.
  std::map<std::string, Formula, std::less<>> capacities;
  std::set<std::string, std::less<>> integers;  ///< The parameters of that type.
  std::set<std::string, std::less<>> varying;   ///< The places, and the parameters that read them.
};

/// Turns another tool's expressions into ours. Each method throws ModelError for a faulty
/// expression, an unknown name, or a function that the model language lacks.
class Translator {
 public:
  /// What an expression stands for.
  enum class Use {
    Real,
    Count,    ///< Tokens, a multiplicity, servers or a priority.
    Density,  ///< `x` and the names of distributions are left for delay_of().
  };

  Translator(Dialect dialect, const Vocabulary& vocabulary, Remarks& remarks)
      : dialect_(dialect), vocabulary_(vocabulary), remarks_(remarks) {}

  [[nodiscard]] Syntax translate(const Formula& text, Use use) const;
  [[nodiscard]] Syntax measure(const std::string& name, const Formula& text) const;
  /// Whether a translated expression depends on the marking.
  [[nodiscard]] bool varies(const Syntax& syntax) const;

 private:
  [[nodiscard]] Syntax convert(const Syntax& foreign, Use use) const;
  [[nodiscard]] Syntax convert_name(const Syntax& foreign, Use use) const;
  [[nodiscard]] Syntax convert_call(const Syntax& foreign, Use use) const;
  [[nodiscard]] Syntax quotient(const Syntax& foreign, Use use) const;
  [[nodiscard]] bool is_integer(const Syntax& foreign) const;
  [[nodiscard]] Syntax convert_measure(const Syntax& foreign, const std::string& name) const;
  [[nodiscard]] Syntax convert_term(const Syntax& foreign, const std::string& name) const;
  [[nodiscard]] bool is_result(const Syntax& foreign) const;

  Dialect dialect_;
  const Vocabulary& vocabulary_;
  Remarks& remarks_;
};

}  // namespace sojourn::nets
