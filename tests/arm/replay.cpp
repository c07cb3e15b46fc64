// Reads an image from the standard input, and writes it to the standard output after the exercise.

#include <iostream>
#include <numeric>

#include "image.h"

namespace crowdtide::kernels {

// One thread, with no library.

void Workers::run(const World& world, Loop loop, std::int32_t count,
                  std::int32_t /*grain*/) const {  // NOLINT(*-to-static)
  loop(world, 0, count);
}

void Workers::sum(const std::int32_t* counts, std::int32_t* starts,
                  std::int32_t size) const {  // NOLINT(*-to-static)
  std::exclusive_scan(counts, counts + size, starts, 0);
}

}  // namespace crowdtide::kernels

int main() try {
  using crowdtide::testing::Image;
  Image& image = Image::map();
  std::cin.read(image.data(), sizeof(Image));
  std::cin.read(image.data() + sizeof(Image), static_cast<std::streamsize>(image.bytes - sizeof(Image)));
  image.exercise();
  std::cout.write(image.data(), static_cast<std::streamsize>(image.bytes));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
