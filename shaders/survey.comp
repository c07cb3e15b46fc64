#version 450
// Counts the agents, and finds the followed agent and the best pick score.

#include "prepass.glsl"
#include "figures.glsl"

layout(local_size_x = 64) in;
layout(binding = 7) buffer HeadCount { uint present; };

void main() {
  if (gl_GlobalInvocationID.x >= figure_count) return;
  Figure figure = figure_now(gl_GlobalInvocationID.x);
  if (figure.id < 0) return;
  atomicAdd(present, 1u);

  if (figure.id == prepass.followed) results.followed = figure;
  uint score = pick_score(figure);
  if (score != no_pick) atomicMin(results.best_pick_score, score);
}
