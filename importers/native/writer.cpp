#include <algorithm>
#include <span>
#include <utility>

#include "importers/formats.h"
#include "importers/native/matching.h"
#include "importers/native/patch.h"
#include "importers/native/reader.h"
#include "importers/text/excerpt.h"

namespace sojourn {
namespace {

using native::Phrase;
using native::Section;

bool is_blank(std::string_view text) {
  return Excerpt{text, {}}.trimmed().empty();
}

void end_line(std::string& text) {
  if (!text.empty() && text.back() != '\n') text += '\n';
}

void end_paragraph(std::string& text) {
  end_line(text);
  if (!text.empty() && !text.ends_with("\n\n")) text += '\n';
}

/// Writes a model over the text that it was read from. Each old statement is kept, patched or
/// removed; new ones go next to their neighbours in the model's lists; comments all stay.
class Writer {
 public:
  explicit Writer(native::Document document)
      : document_(std::move(document)),
        source_(document_.model.source.text),
        old_(native::phrases_by_statement(document_)),
        plans_(old_.size() + 1) {}

  std::string write(const Model& model) {
    const std::vector<Phrase> phrases = native::phrases_of(model);
    for (auto first = phrases.begin(); first != phrases.end();) {
      const auto last = std::find_if(
          first, phrases.end(), [&](const Phrase& next) { return next.section != first->section; });
      plan_section({first, last});
      first = last;
    }
    for (std::size_t i = 0; i < old_.size(); ++i) emit_statement(i);
    out_ += source_.substr(done_);
    emit_sections(plans_.back());
    return std::move(out_);
  }

 private:
  /// What is written where an old statement stood. The last plan is for the end of the file.
  struct Plan {
    std::vector<std::string> sections;  ///< Those that the file lacked, a paragraph each.
    std::string before;                 ///< Whole lines.
    std::string text;                   ///< Empty if the statement is removed.
    std::string after;
  };

  void plan_section(std::span<const Phrase> phrases) {
    const std::vector<int> matches = native::match_statements(phrases, old_);
    std::string leading;
    Plan* last = nullptr;
    for (std::size_t i = 0; i < phrases.size(); ++i) {
      const int match = matches[i];
      if (match < 0) {
        (last != nullptr ? last->after : leading) += phrases[i].text() + '\n';
        continue;
      }
      last = &plans_[match];
      last->before = std::exchange(leading, {});
      last->text = native::patch(source_, document_.statements[match], old_[match], phrases[i]);
    }
    if (last == nullptr) plan_new_section(phrases.front().section, std::move(leading));
  }

  void plan_new_section(Section section, std::string lines) {
    if (section == Section::Format) {
      out_ = std::move(lines);
      return;
    }
    std::size_t at = old_.size();
    while (at > 0 && document_.statements[at - 1].section >= Section::Note &&
           document_.statements[at - 1].section > section) {
      --at;
    }
    plans_[at].sections.push_back(std::move(lines));
  }

  void emit_sections(const Plan& plan) {
    for (const std::string& lines : plan.sections) {
      end_paragraph(out_);
      out_ += lines;
    }
  }

  void emit_statement(std::size_t index) {
    const native::Statement& statement = document_.statements[index];
    const Plan& plan = plans_[index];
    const std::string_view gap = source_.substr(done_, statement.begin - done_);
    const std::size_t line_start = gap.rfind('\n') + 1;
    const std::string_view indent = gap.substr(line_start);

    // The rest of the statement's line, unless another statement shares it.
    const bool is_last = index + 1 == old_.size();
    const std::size_t next = is_last ? source_.size() : document_.statements[index + 1].begin;
    std::string_view rest = source_.substr(statement.end, next - statement.end);
    if (!is_last || rest.find('\n') != std::string_view::npos) {
      rest = rest.substr(0, rest.find('\n') + 1);
    }
    done_ = statement.end + rest.size();

    emit_sections(plan);
    if (!plan.sections.empty() && !gap.starts_with('\n')) out_ += '\n';
    out_ += gap.substr(0, line_start);
    if (!plan.before.empty()) end_line(out_);
    out_ += plan.before;
    if (!plan.text.empty()) {
      out_.append(indent).append(plan.text).append(rest);
    } else if (!is_blank(rest)) {
      out_.append(indent).append(rest.substr(rest.find_first_not_of(" \t")));
    } else if (!rest.empty()) {
      end_line(out_);
    }
    if (!plan.after.empty()) end_line(out_);
    out_ += plan.after;
  }

  native::Document document_;
  std::string_view source_;
  std::vector<Phrase> old_;
  std::vector<Plan> plans_;
  std::string out_;
  std::size_t done_ = 0;  ///< How much of the source is dealt with.
};

native::Document document_of(const SourceText& source) {
  try {
    return native::read_document(source.text, {});
  } catch (const ModelError&) {
    // The model is what must be saved, even if its source is not one that a reader gave it.
    return {};
  }
}

}  // namespace

std::string write_model(const Model& model) {
  return Writer(document_of(model.source)).write(model);
}

}  // namespace sojourn
