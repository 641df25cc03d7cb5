#include "importers/native/binding_syntax.h"

#include "importers/native/spelling.h"

namespace sojourn::native {

Binding read_binding(PartReader& in) {
  Binding binding{in.name_part("a name"), in.origin()};
  in.finish();
  return binding;
}

std::vector<Phrase::Part> parts_of(const Binding& binding) {
  return {{spell::name(binding.element)}};
}

}  // namespace sojourn::native
