#include "recording/drive.h"

#include <algorithm>
#include <cassert>
#include <cmath>

#include "recording/format.h"

namespace crowdtide {

std::int64_t steps_per_second(const Scene& scene) {
  return std::llround(1.0 / scene.time_step);
}

Summary drive(Simulation& simulation, RunWriter* writer,
              const std::function<void(const Simulation&)>& on_progress) {
  assert(writer == nullptr || simulation.step() == 0);
  const std::int64_t second_steps = steps_per_second(simulation.scene());
  const std::int64_t frame_steps = writer == nullptr ? 0 : steps_per_frame(simulation.scene());

  while (true) {
    std::int64_t stride = second_steps - simulation.step() % second_steps;
    if (frame_steps > 0) {
      const std::int64_t since_frame = simulation.step() % frame_steps;
      if (since_frame == 0) {
        writer->add_frame(simulation.agents());
      }
      stride = std::min(stride, frame_steps - since_frame);
    }
    if (writer != nullptr) {
      writer->update_samples(simulation.samples());
    }
    if (on_progress) {
      on_progress(simulation);
    }
    if (simulation.finished()) {
      break;
    }
    simulation.advance(stride);
  }

  Summary summary = simulation.summary();
  if (writer != nullptr) {
    writer->finish(summary);
  }
  return summary;
}

}  // namespace crowdtide
