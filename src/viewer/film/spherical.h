#pragma once

#include <filesystem>

namespace crowdtide::viewer {

/// Tells players that an MP4 from `VideoWriter` is equirectangular, and whether it has the left eye above
/// the right. The boxes are those of Google's Spherical Video V2, which ffmpeg reads but cannot be told to
/// add.
void mark_as_spherical(const std::filesystem::path& file, bool stereo);

}  // namespace crowdtide::viewer
