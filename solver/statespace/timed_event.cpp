#include "solver/statespace/timed_event.h"

#include <fmt/core.h>

#include <cmath>

namespace sojourn {
namespace {

bool is_infinite(const Formula& servers) {
  Lexer lexer(servers.text, {});
  return lexer.next().is_keyword("INF") && lexer.peek().kind == Token::Kind::End;
}

void compile_clock_clauses(const Event& event, const Scope& scope, TimedEvent& compiled) {
  const auto need_clock = [&](const SourceLocation& where, std::string_view clause) {
    if (compiled.has_clock()) return;
    throw ModelError(where, fmt::format("`{}` runs no clock, and only a DET or GEN event has {}",
                                        event.name, clause));
  };
  if (!event.tie_weight.empty()) {
    need_clock(event.tie_weight.where, "a WEIGHT");
    compiled.tie_weight = scope.compile(event.tie_weight);
    if (compiled.tie_weight.is_constant()) {
      if (const double weight = compiled.tie_weight({}); !(weight > 0) || std::isinf(weight)) {
        throw ModelError(
            event.tie_weight.where,
            fmt::format("the weight of `{}` is {}, not a positive number", event.name, weight));
      }
    }
  }
  if (!event.tie_rank.empty()) {
    need_clock(event.tie_rank.where, "a RANK");
    compiled.tie_rank = scope.integer(event.tie_rank, "a rank");
  }
  if (event.resumes) need_clock(event.origin.where, "RESUME");
  compiled.resumes = event.resumes;
}

void refuse_net_clauses(const Event& event) {
  if (event.updates.empty() && event.resets.empty() && !event.resumes) return;
  throw ModelError(
      event.origin.where,
      fmt::format("`{}` times a diagram; SET, RESET and RESUME belong to nets", event.name));
}

}  // namespace

std::string value_fault(const TimedEvent& event, double value) {
  const bool is_delay = event.timing == Timing::Deterministic;
  if (std::isfinite(value) && (is_delay ? value > 0 : value >= 0)) return {};
  const std::string subject = fmt::format(
      "the {} of `{}`",
      is_delay ? "delay" : (event.timing == Timing::Immediate ? "weight" : "rate"), event.name);
  if (!std::isfinite(value)) return subject + " is not a finite number (a division by zero?)";
  if (value == 0) return subject + " is 0 (an event that takes no time is written IMM)";
  return fmt::format("{} is negative ({})", subject, value);
}

TimedEvent compile_event(const Event& event, const Scope& scope) {
  TimedEvent compiled;
  compiled.name = event.name;
  compiled.timing = event.timing;
  compiled.where = event.origin.where;

  std::string fault;
  if (event.timing == Timing::General) {
    const DistributionProgram& distribution = compiled.distribution.emplace(event.value, scope);
    if (distribution.is_constant()) fault = distribution({}).fault();
  } else {
    compiled.value = event.timing == Timing::Immediate ? scope.compile(event.value)
                                                       : scope.compile_timing(event.value);
    if (compiled.value.is_constant()) fault = value_fault(compiled, compiled.value({}));
  }
  if (!fault.empty()) throw ModelError(event.value.where, fault);

  compiled.guard = scope.compile_or(event.guard, 1);
  const bool is_immediate = event.timing == Timing::Immediate;
  if (!event.priority.empty()) {
    if (!is_immediate) {
      throw ModelError(
          event.priority.where,
          fmt::format("`{}` is timed, and only an IMM event has a PRIORITY", event.name));
    }
    compiled.priority = scope.integer(event.priority, "a priority");
  }
  if (!event.servers.empty()) {
    if (is_immediate) {
      throw ModelError(
          event.servers.where,
          fmt::format("`{}` is immediate, and only a timed event has SERVERS", event.name));
    }
    compiled.servers = is_infinite(event.servers) ? Program(std::numeric_limits<double>::infinity())
                                                  : scope.compile(event.servers);
  }
  compile_clock_clauses(event, scope, compiled);
  if (scope.model().chart) refuse_net_clauses(event);
  return compiled;
}

}  // namespace sojourn
