#include <iostream>

#include "engine/simulation.h"
#include "scene/load.h"

int main(int /*argc*/, char** argv) {
  crowdtide::Simulation simulation(crowdtide::load_scene(argv[1]));
  simulation.advance(1'000'000);
  std::cout << simulation.summary().people.left << '\n';
}
