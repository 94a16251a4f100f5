// Reads a study file with the data that it names, or a study's result.
#pragma once

#include <filesystem>

#include "core/scores.hpp"
#include "marzipan/read.hpp"
#include "study/plan.hpp"

namespace marzipan::cli {

// Also checks that the result can go to `output`, unless that is empty. Any other input replaces
// the study's own. If it `resumes`, a journal there keeps the rules that it began with.
study::Plan load_plan(const std::filesystem::path& study_file, const std::filesystem::path& output,
                      const std::filesystem::path& other_input, bool resumes);

// The cases of the wanted populations and sexes. Ages and years pick the windows that have just
// those.
StudyResult load_result(const std::filesystem::path& path, const ReadOptions& wanted);

}  // namespace marzipan::cli
