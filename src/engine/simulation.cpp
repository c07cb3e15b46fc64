#include "engine/simulation.h"

#include <utility>

#include "engine/engine.h"

namespace crowdtide {

Simulation::Simulation(Scene scene, const EngineOptions& options)
    : engine_(std::make_unique<Engine>(std::move(scene), options)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::advance(std::int64_t steps) {
  for (std::int64_t taken = 0; taken < steps && !finished(); ++taken) {
    engine_->take_step();
  }
}

void Simulation::apply(const Change& change) {
  engine_->apply(change);
}

const std::vector<Edit>& Simulation::edits() const {
  return engine_->edits();
}

const Barriers& Simulation::barriers() const {
  return engine_->barriers();
}

bool Simulation::finished() const {
  return engine_->finished();
}

std::int64_t Simulation::step() const {
  return engine_->step();
}

double Simulation::time() const {
  return engine_->step() * scene().time_step;
}

std::vector<Agent> Simulation::agents() const {
  return engine_->agents();
}

std::vector<Figure> Simulation::figures() const {
  return engine_->figures();
}

void Simulation::write_figures(Figure* figures, std::uint32_t* count) const {
  engine_->write_figures(figures, count);
}

std::size_t Simulation::capacity() const {
  return engine_->capacity();
}

void* Simulation::cuda_stream() const {
  return engine_->backend().stream();
}

const std::vector<Sample>& Simulation::samples() const {
  return engine_->samples();
}

std::optional<Point> Simulation::way(int crowd, int level, Point point) const {
  return engine_->way(crowd, level, point);
}

RiskMap Simulation::risk_map() const {
  return engine_->risk().map(engine_->step());
}

std::vector<MapCell> Simulation::map_cells() const {
  return engine_->risk().map_cells();
}

Summary Simulation::summary() const {
  return engine_->summary();
}

const Scene& Simulation::scene() const {
  return engine_->scene();
}

std::string Simulation::backend_name() const {
  return engine_->backend().name();
}

std::string Simulation::backend_detail() const {
  return engine_->backend().detail();
}

std::size_t Simulation::memory_bytes() const {
  return engine_->memory_bytes();
}

}  // namespace crowdtide
