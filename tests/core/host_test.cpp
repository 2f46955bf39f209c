#include "core/host.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <fstream>

#include "support/scratch_folder.hpp"

namespace mobiq {
namespace {

TEST(ControlGroup, TheLowestLimitOfAnyParentHolds) {
  const test::ScratchFolder mount;
  std::filesystem::create_directories(mount / "slurm/job_7/task_0");
  std::filesystem::create_directories(mount / "memory/job_7");
  std::ofstream(mount / "slurm/job_7/task_0/memory.max") << "max\n";
  std::ofstream(mount / "slurm/job_7/memory.max") << "2000\n";
  std::ofstream(mount / "slurm/memory.max") << "9000\n";
  std::ofstream(mount / "memory/job_7/memory.limit_in_bytes") << "3000\n";
  EXPECT_EQ(control_group_bytes("0::/slurm/job_7/task_0\n", mount / ""), 2000);
  EXPECT_EQ(control_group_bytes("5:cpu:/slurm\n4:memory:/job_7/step_0\n", mount / ""), 3000);
  EXPECT_EQ(control_group_bytes("0::/\n", mount / ""), HUGE_VAL);
  EXPECT_EQ(control_group_bytes("", mount / ""), HUGE_VAL);
}

}  // namespace
}  // namespace mobiq
