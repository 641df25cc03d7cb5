#include "importers/native/study_syntax.h"

#include "importers/native/spelling.h"

namespace sojourn::native {

Slider read_slider(PartReader& in) {
  Slider slider{in.name_part("a name"), in.origin()};
  in.finish();
  return slider;
}

std::vector<Phrase::Part> parts_of(const Slider& slider) {
  return {{spell::name(slider.parameter)}};
}

Study read_study(PartReader& in) {
  Study study{in.name_part("a name"), in.origin()};
  in.finish();
  return study;
}

std::vector<Phrase::Part> parts_of(const Study& study) {
  return {{spell::name(study.name)}};
}

}  // namespace sojourn::native
