#include "importers/archive.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "importers/text/encoding.h"
#include "importers/text/file.h"
#include "importers/text/zip.h"

namespace sojourn {
namespace {

constexpr std::size_t kMostLookedAt = 2000;
constexpr std::size_t kHeadBytes = 16384;

/// MagicDraw packs a copy of every library that a project uses.
bool is_library(std::string_view name) {
  return name.starts_with("proxy.") || name.starts_with("BINARY-") || name.ends_with(".profile") ||
         name.ends_with(".profile.uml") || name.ends_with(".notation") || name.ends_with(".di");
}

const Format* format_of_head(std::string_view head, Recogniser recognise) {
  // The head may end inside a character.
  constexpr std::size_t kLongestCharacter = 4;
  for (std::size_t cut = 0; cut < kLongestCharacter && cut < head.size(); ++cut) {
    try {
      const Format* format = recognise(decode_text(head.substr(0, head.size() - cut), {}));
      return format != nullptr && format->kind != FileKind::Native ? format : nullptr;
    } catch (const ModelError&) {
      continue;
    }
  }
  return nullptr;
}

struct Offer {
  const ZipArchive::Member* member;
  const Format* format;
  std::string machine;
};

}  // namespace

ArchiveReading read_archive(const Input& input, Recogniser recognise) {
  const ZipArchive archive(input.text, input.file.string());
  const auto read = [&](const Offer& offer) {
    const std::string title = archive.title(*offer.member);
    const Input member{decode_text(archive.read(*offer.member, kMaxModelBytes), title), title,
                       offer.machine, &archive, offer.member->name};
    return ArchiveReading{offer.format->read(member), offer.format};
  };
  std::vector<Offer> members;
  std::uint64_t total = 0;
  std::size_t looked_at = 0;
  for (const ZipArchive::Member& member : archive.members()) {
    if (is_library(member.name)) continue;
    if (++looked_at > kMostLookedAt) {
      throw ModelError(
          {input.file.string()},
          fmt::format("the archive has more than {} files; unpack the model", kMostLookedAt));
    }
    const Format* format = format_of_head(archive.head(member, kHeadBytes), recognise);
    if (format == nullptr) continue;
    members.push_back({&member, format, {}});
    total += std::min<std::uint64_t>(member.size, kMaxModelBytes + 1);
  }
  if (members.empty())
    throw ModelError({input.file.string()}, "the archive holds no diagram and no net");
  if (total > kMaxModelBytes) {
    throw ModelError({input.file.string()},
                     fmt::format("unpacked, its models are larger than the limit of {} MiB",
                                 kMaxModelBytes >> 20U));
  }

  std::vector<Offer> offers;
  std::vector<std::string> names;
  std::vector<Diagnostic> faults;
  for (const Offer& member : members) {
    std::vector<std::string> machines;
    try {
      if (members.size() > 1) machines = read(member).loaded.machines;
    } catch (const ChoiceError& error) {
      machines = error.choices();
    } catch (const ModelError& error) {
      // One without a line is about a member that is sound, but holds no machine.
      const bool is_damage = error.diagnostics().front().where.line > 0;
      faults.insert(is_damage ? faults.begin() : faults.end(), error.diagnostics().front());
      continue;
    }
    if (machines.empty()) machines.emplace_back();
    for (const std::string& machine : machines) {
      offers.push_back({member.member, member.format, machine});
      names.push_back(machine.empty() || machine == "1" ? member.member->name : machine);
    }
  }
  if (offers.empty()) throw ModelError({faults.front()});
  LoadedModel choice;
  const bool is_one_member = offers.front().member == offers.back().member;
  ArchiveReading reading =
      read(is_one_member ? Offer{offers.front().member, offers.front().format, input.machine}
                         : offers[choose_machine(names, input, "machine", choice)]);
  if (!is_one_member) {
    reading.loaded.machines = std::move(choice.machines);
    reading.loaded.machine = std::move(choice.machine);
  }
  for (const Diagnostic& fault : faults) {
    if (fault.where.line > 0)
      reading.loaded.problems.push_back({fault.where, fault.message, Severity::Warning});
  }
  return reading;
}

}  // namespace sojourn
