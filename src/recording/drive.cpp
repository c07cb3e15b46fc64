#include "recording/drive.h"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "recording/format.h"

namespace crowdtide {

std::int64_t steps_per_second(const Scene& scene) {
  return std::llround(1.0 / scene.time_step);
}

void record(const Simulation& simulation, RunWriter& writer) {
  const std::int64_t frame_steps = steps_per_frame(simulation.scene());
  if (frame_steps > 0 && simulation.step() % frame_steps == 0) {
    writer.add_frame(simulation.agents());
  }
  if (const Sample& last = simulation.samples().back();
      !last.risk.peaks.empty() && last.time == simulation.time()) {
    writer.add_map(simulation.risk_map(), [&] { return simulation.map_cells(); });
  }
  writer.update_samples(simulation.samples());
}

Summary drive(Simulation& simulation, RunWriter* writer,
              const std::function<void(const Simulation&)>& on_progress, const Script& script) {
  assert(writer == nullptr || simulation.step() == 0);
  const std::int64_t second_steps = steps_per_second(simulation.scene());
  const std::int64_t frame_steps = writer == nullptr ? 0 : steps_per_frame(simulation.scene());

  auto edit = script.edits.begin();
  while (true) {
    const std::int64_t step = simulation.step();
    if (writer != nullptr) {
      record(simulation, *writer);
    }
    for (; edit != script.edits.end() && edit->step <= step; ++edit) {
      simulation.apply(edit->change);
      if (writer != nullptr) {
        writer->add_edit(*edit);
      }
    }
    if (on_progress) {
      on_progress(simulation);
    }
    if (simulation.finished() || step >= script.last_step) {
      break;
    }
    const std::int64_t to_frame = frame_steps > 0 ? frame_steps - step % frame_steps : second_steps;
    const std::int64_t to_edit = edit != script.edits.end() ? edit->step - step : second_steps;
    simulation.advance(
        std::min({second_steps - step % second_steps, to_frame, to_edit, script.last_step - step}));
  }

  Summary summary = simulation.summary();
  if (writer != nullptr) {
    writer->finish(summary);
  }
  return summary;
}

}  // namespace crowdtide
