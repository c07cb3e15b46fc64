#include "recording/worker.h"

#include <atomic>
#include <catch2/catch.hpp>
#include <future>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace crowdtide {
namespace {

TEST_CASE("a worker finishes its jobs in order before it goes", "[worker]") {
  std::vector<int> expected(1000);
  std::iota(expected.begin(), expected.end(), 0);
  std::vector<int> done;
  {
    Worker worker(4);
    for (const int job : expected) {
      worker.post([&done, job] { done.push_back(job); });
    }
  }
  CHECK(done == expected);
}

TEST_CASE("the poster never gets further ahead than the queue's capacity", "[worker]") {
  constexpr int capacity = 3;
  std::atomic<int> finished = 0;
  int greatest_lead = 0;
  Worker worker(capacity);
  for (int posted = 1; posted <= 1000; ++posted) {
    worker.post([&finished] { ++finished; });
    greatest_lead = std::max(greatest_lead, posted - finished);
  }
  CHECK(greatest_lead <= capacity);
}

TEST_CASE("a job's failure reaches the poster and cancels the later jobs", "[worker]") {
  std::promise<void> both_posted;
  bool later_job_ran = false;
  Worker worker(4);
  worker.post([&both_posted] {
    both_posted.get_future().wait();
    throw std::runtime_error("disk full");
  });
  worker.post([&later_job_ran] { later_job_ran = true; });
  both_posted.set_value();

  CHECK_THROWS_WITH(worker.wait(), "disk full");
  CHECK_THROWS_WITH(worker.post([] {}), "disk full");
  CHECK_FALSE(later_job_ran);
}

}  // namespace
}  // namespace crowdtide
