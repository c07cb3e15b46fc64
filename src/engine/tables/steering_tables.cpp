#include "engine/tables/steering_tables.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <tuple>
#include <utility>

#include "engine/tables/behaviour.h"
#include "engine/tables/policy_config.h"
#include "geometry/portable_math.h"
#include "scene/format/model_parameters.h"

namespace crowdtide {
namespace {

/// Uploads the adaptive map from flow context to policy, and starts `configs` with its distinct policy
/// configurations. Returns a neighbour search wide enough for all of them.
kernels::SearchParams upload_map(const Scene& scene, std::vector<kernels::PolicyConfig>& configs,
                                 DeviceMemory& memory, kernels::Adaptation& adaptation) {
  const AdaptiveSettings& settings = scene.model.adaptive;
  kernels::SearchParams search{settings.neighbours, 0.0f};
  std::vector<std::string> texts;
  std::vector<std::int32_t> map;
  for (const PolicyConfigSettings& config : settings.tactics) {
    const std::string text = policy_config_text(config);
    map.push_back(static_cast<int>(std::ranges::find(texts, text) - texts.begin()));
    if (map.back() == std::ssize(texts)) {
      texts.push_back(text);
      const CompiledPolicy compiled = compile_policy(config, scene.model.body, scene.time_step);
      configs.emplace_back(compiled.config).range = compiled.search.range;
      search.range = std::max(search.range, compiled.search.range);
    }
  }
  const auto steps = [&](double seconds) { return static_cast<int>(std::lround(seconds / scene.time_step)); };
  adaptation.map = memory.copy(map);
  adaptation.period = steps(settings.period);
  adaptation.transition = steps(settings.transition);
  adaptation.memory = std::min(steps(1.0), adaptation.period);
  adaptation.conflict_cosine =
      static_cast<float>(portable::direction(settings.conflict_angle * std::numbers::pi / 180).x);
  adaptation.second_share = static_cast<float>(settings.second_share);
  adaptation.second_at_random = settings.second_by.names[settings.second_by.index] == "lot";
  adaptation.by_wanted_direction = settings.directions.names[settings.directions.index] == "wanted";
  return search;
}

}  // namespace

std::vector<int> upload_behaviours(const Scene& scene, DeviceMemory& memory, kernels::World& world) {
  std::vector<kernels::PolicyConfig> configs;
  kernels::SearchParams adaptive_search;
  if (adapts(scene)) {
    adaptive_search = upload_map(scene, configs, memory, world.adaptation);
    world.widest_search = kernels::Adaptation::radius;
  }
  const auto adaptive_configs = static_cast<int>(configs.size());

  std::vector<std::tuple<std::string, std::vector<UrgencyChange>, std::optional<double>>> kinds;
  std::vector<kernels::Behaviour> behaviours;
  std::vector<int> rows;
  int buckets = 0;
  for (const Crowd& crowd : scene.crowds) {
    const std::tuple kind(crowd.steering, crowd.urgency, crowd.urgent_after);
    rows.push_back(static_cast<int>(std::ranges::find(kinds, kind) - kinds.begin()));
    if (rows.back() < std::ssize(kinds)) {
      continue;
    }
    kinds.push_back(kind);
    kernels::Behaviour& added = behaviours.emplace_back(make_behaviour(scene.model, crowd, scene.time_step));
    added.adaptive = crowd.steering == "adaptive";
    added.first_bucket = std::exchange(buckets, buckets + (added.adaptive ? 2 * adaptive_configs : 1));
    if (added.adaptive) {
      added.search = adaptive_search;
    } else {
      const CompiledPolicy compiled =
          compile_policy({crowd.steering, static_cast<const PolicySettings&>(scene.model)}, scene.model.body,
                         scene.time_step);
      added.search = compiled.search;
      added.config = static_cast<int>(configs.size());
      configs.push_back(compiled.config);
    }
    world.orca_only = world.orca_only && crowd.steering == "orca";
    world.most_neighbours = std::max(world.most_neighbours, added.search.count);
    world.widest_search = std::max(world.widest_search, added.search.range);
  }
  world.behaviours = memory.copy(behaviours);
  world.configs = memory.copy(configs);
  world.density_filter = scene.model.density_filter;
  // On a small torus most sorted slots hold ghosts, so sorting pays even with one policy. Ghosts get the last
  // bucket.
  if (buckets > 1 || scene.torus) {
    world.policy_sort = {memory.zeros<std::int32_t>(buckets + 1), memory.zeros<std::int32_t>(buckets + 1),
                         buckets + 1};
  }
  return rows;
}

}  // namespace crowdtide
