#include "solver/study/study_memory.h"

#include <algorithm>

#include "solver/study/codec.h"

namespace sojourn {
namespace {

std::string key_of(Request request) {
  std::ranges::sort(request.set, {}, &Setting::name);
  return encode(request);
}

}  // namespace

std::shared_ptr<StudyMemory::Known> StudyMemory::known_for(const Model& model) {
  constexpr std::size_t kMostModels = 6;
  const std::scoped_lock lock(mutex_);
  auto found = std::ranges::find_if(known_, [&](const auto& each) { return each->model == model; });
  std::shared_ptr<Known> known =
      found != known_.end() ? *found : std::make_shared<Known>(Known{model, {}});
  if (found != known_.end()) known_.erase(found);
  known_.push_front(known);
  if (known_.size() > kMostModels) known_.pop_back();
  return known;
}

void StudyMemory::run(const Plan& plan, const Sink& deliver, const Control& control) {
  constexpr std::size_t kMostNumbers = 200'000;
  const std::shared_ptr<Known> known = known_for(plan.model);
  Batch batch{plan.model,
              {},
              [&](std::size_t index) { return plan.request_at(index); },
              plan.request.solve.threads,
              &shelf_};
  for (const std::size_t index : plan.refining_order()) {
    const std::string key = key_of(plan.request_at(index));
    std::unique_lock lock(mutex_);
    const auto found = known->points.find(key);
    std::shared_ptr<const SweepPoint> point =
        found != known->points.end() ? found->second : nullptr;
    lock.unlock();
    if (point) {
      deliver(index, std::move(point));
    } else {
      batch.order.push_back(index);
    }
  }
  const auto remember = [&](std::size_t index, SweepPoint solved) {
    const auto point = std::make_shared<const SweepPoint>(std::move(solved));
    if (point->outcome != SweepPoint::Outcome::OverLimit) {
      const std::scoped_lock lock(mutex_);
      known->numbers += 4 + point->analysis.results.size() * plan.model.measures.size();
      if (known->numbers > kMostNumbers) {
        known->points.clear();
        known->numbers = 0;
      }
      known->points[key_of(plan.request_at(index))] = point;
    }
    deliver(index, point);
  };
  solve_batch(batch, remember, control);
}

}  // namespace sojourn
