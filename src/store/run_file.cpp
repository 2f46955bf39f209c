#include "store/run_file.hpp"

#include <filesystem>

#include "core/text.hpp"

namespace mobiq {
namespace {

namespace fs = std::filesystem;

std::string previous_of(const std::string& path) { return link_target(path) + ".prev"; }

}  // namespace

LoadedRun load_run(const std::string& path) {
  std::string problem;
  try {
    return {read_record(path), std::nullopt};
  } catch (const NewerFormatError&) {
    throw;
  } catch (const InputError& error) {
    problem = error.what();
  }
  try {
    return {read_record(previous_of(path)),
            concat(problem, "; falling back to the checkpoint before it, ",
                   in_quotes(previous_of(path)))};
  } catch (const InputError&) {
    throw InputError(concat(problem,
                            ", and there is no good earlier checkpoint beside it; check the path, ",
                            "restore a copy, or start again with 'mobiq run --overwrite'. A job ",
                            "file is for 'mobiq run', and an approximation for 'mobiq approx'"));
  }
}

RunFile::RunFile(const std::string& path) : path_(writable_path(path)), lock_(path_) {}

bool RunFile::exists() const { return fs::exists(path_); }

bool RunFile::can_resume() const { return exists() || fs::exists(previous_of(path_)); }

LoadedRun RunFile::resume() {
  LoadedRun loaded = load_run(path_);
  occupant_ = loaded.fallback ? Occupant::damaged_file : Occupant::this_run;
  return loaded;
}

std::string RunFile::set_aside() const {
  std::string copy = path_ + ".superseded";
  std::error_code error;
  fs::copy_file(occupant_ == Occupant::damaged_file ? previous_of(path_) : path_, copy,
                fs::copy_options::overwrite_existing, error);
  if (error) {
    throw SystemError(concat("cannot write ", in_quotes(copy), ": ", error.message(),
                             "; check the disk's free space and your quota"));
  }
  return copy;
}

void RunFile::save(const RunRecord& record) try {
  const std::string bytes = encode_record(record);
  lock_.check();
  if (occupant_ == Occupant::another_run) {
    // The other run's backup is removed first, so that this run can never fall back to it.
    std::error_code ignored;
    fs::remove(previous_of(path_), ignored);
    replace_file(path_, bytes);
  } else {
    replace_file(path_, bytes,
                 occupant_ == Occupant::this_run ? previous_of(path_) : path_ + ".damaged");
  }
  occupant_ = Occupant::this_run;
} catch (const Error&) {
  // A job that takes over removes what this one had half written, and is then the cause.
  lock_.check();
  throw;
}

}  // namespace mobiq
